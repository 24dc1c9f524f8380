/**
 * The constants of the cost model, in additions of two vectors. They were fitted by least squares to
 * the times of some thousands of factor orders in Deno on x86-64, in both precisions.
 */

/** For each pass: its call, and filling the pipeline. */
export const PASS = 30;
/** For each vector: a multiplication by twiddle factors, with their loads. */
export const TWIDDLE = 2.4;
/** For each vector: a store to another buffer, whose bounds check a pass in place is spared. */
export const SECOND_BUFFER = 0.65;
/** For each vector: the load and the store of a real pass, which is never in place. */
export const REAL_ACCESS = 2.5;
/** For each vector: what the half-length algorithm adds to its complex transform. */
export const UNTANGLE = 15;
/** For each vector: runs that do not fill the lanes, so that accesses straddle cache lines. */
export const UNALIGNED = 0.6;
/** For each vector past the registers: its store and its load. */
export const SPILL = 2.7;
/** Once its sums outgrow the registers, each operation of a prime's module loads two operands. */
export const RELOADS = 2.5;
/** A pass that transposes what it stores has this many registers fewer; each value past them. */
export const TRANSPOSING_REGISTERS = 6, TRANSPOSED_SPILL = 1.5;
/** For each vector and leg, when the legs evict one another; far more if the pass is in place. */
export const CONFLICT = 0.15, CONFLICT_IN_PLACE = 1.6;
/** Out of the cache: for each vector, each leg past the ways, and each doubling of a scatter. */
export const STREAM = 0.1, SCATTER = 1.2;
/** Scalar code: a load and a store of a number. */
export const SCALAR_ACCESS = 4;
/** The scalar loops of any odd radix: for each number, and for each term of its sum. */
export const LOOPED_ACCESS = 20, LOOPED_TERM = 2;
/** For each vector: a sweep that only multiplies or moves, and a lookup for each of its lanes. */
export const SWEEP = 5, LOOKUP = 1.5;
/** Out of the cache: for each 16 bytes of a vector past the first, and each buffer of the pass. */
export const WIDE_STREAM = 0.4;
