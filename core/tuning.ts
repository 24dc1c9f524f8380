/**
 * The numbers that were chosen for speed or for memory, each with its reason. Whatever one is changed to,
 * results stay right up to rounding. What differs between machines is in `machine.ts`.
 */

const KIB = 2 ** 10, MIB = 2 ** 20;

// ── The price of a stage, by which formulas are chosen and stages are fused ─────────────────────────
// The unit is one addition of two vectors. The prices were fitted by least squares to the times of
// some thousands of factor orders in Deno on x86-64, in both precisions.

/** Starting a stage: its call, and filling the processor's pipeline. */
export const STAGE_PRICE = 30;
/** Each factor 2 of a radix, for each vector: one addition, and a share of the constant factors. */
export const RADIX_2_PRICE = 1.1;
/** Multiplying a vector by twiddle factors, and loading them; and the same for a packed vector. */
export const TWIDDLE_PRICE = 2.4, PACKED_TWIDDLE_PRICE = 2.9;
/** Each round of shuffles in which a vector is transposed. */
export const SHUFFLE_PRICE = 0.9;
/** Each load or store of a vector that is not moved whole. */
export const PARTIAL_ACCESS_PRICE = 2;
/** A vector of points that the first pass does twice. */
export const REPEATED_POINT_PRICE = 5.8;
/** Loading and storing a vector of a complex transform, most of which hides behind the arithmetic. */
export const ACCESS_PRICE = 1;
/** Storing a vector in another buffer than it came from, which takes one more bounds check. */
export const SECOND_BUFFER_PRICE = 0.4;
/** Loading and storing a vector of a real transform, whose stages never work in place. */
export const REAL_ACCESS_PRICE = 2.5;
/** Turning a vector of a half-length complex spectrum into the spectrum of the real samples. */
export const UNTANGLE_PRICE = 13;
/** A vector that straddles two cache lines, as its run of elements does not fill whole vectors. */
export const UNALIGNED_PRICE = 0.6;
/** Storing a vector that finds no register, and loading it again. */
export const SPILL_PRICE = 2.7;
/** A prime's module whose sums outgrow the registers loads each operand, and is this much slower. */
export const RELOADING_FACTOR = 2.5;
/** A stage that transposes what it stores needs this many registers for the shuffles. */
export const TRANSPOSING_REGISTERS = 6;
/** What each vector costs that is spilled for that reason. */
export const TRANSPOSED_SPILL_PRICE = 1.5;
/** For each vector and each leg, where the legs fall on the same cache sets and evict one another. */
export const CONFLICT_PRICE = 0.15;
/** The same in place, where a line may be evicted between its load and its store. */
export const CONFLICT_IN_PLACE_PRICE = 0.4;
/** The same in the last self-sorting pass, which is in place, packed, and has its legs furthest apart. */
export const LAST_CONFLICT_PRICE = 1;
/** On data larger than the cache: for each vector, and each leg more than the cache has ways. */
export const STREAM_PRICE = 0.1;
/** On such data: for each vector that is scattered, and each doubling of the data. */
export const SCATTER_PRICE = 1.2;
/** On such data: for each vector, each 16 of its bytes past the first, and each buffer in use. */
export const WIDE_STREAM_PRICE = 0.25;
/** Loading and storing a number in scalar code. */
export const SCALAR_ACCESS_PRICE = 4;
/** In the scalar loops for any odd radix: moving a number, and adding one term to its sum. */
export const LOOPED_ACCESS_PRICE = 20, LOOPED_TERM_PRICE = 2;
/** A vector of a stage that only moves or multiplies, and looking up the place of one of its lanes. */
export const MOVE_PRICE = 5, LOOKUP_PRICE = 1.5;
/** In a module of fused stages: loading and storing a vector, and its arithmetic in one of them. */
export const FUSED_ACCESS_PRICE = 4, FUSED_ARITHMETIC_PRICE = 2.5;

// ── Choosing formulas ───────────────────────────────────────────────────────────────────────────────

/** Below this, the sums of a prime's module fit the registers, and no convolution beats it. */
export const SMALLEST_CONVOLVED = 17;
/** The odd parts of the lengths worth padding to. With them, no length is 12% from the next. */
export const PADDED_ODD_PARTS: readonly number[] = [1, 3, 5, 7, 9, 15, 25, 27, 45];
/** A padded length more than this many times the least one is seldom the cheapest. */
export const MOST_PADDING = 1.15;
/** Past this size, Bluestein's template saves less on compiling than its larger tables cost. */
export const LARGEST_TEMPLATE = 2 ** 16;
/** The template costs this share of the formula for one length, as it has two stages fewer. */
export const TEMPLATE_SHARE = 0.8;
/** Many lengths convolve at the same few sizes, so the last searches for radices are remembered. */
export const SEARCHES_KEPT = 256;
/** A pruned transform adds up at most this many spectra in a stage: more would leave the registers. */
export const LARGEST_PRUNED_SUM = 8;
/** A transposed gather adds this many terms of each sum in a stage, so that it needs few stages. */
export const FAN_IN = 4;
/** A longer recursion goes depth first: its summands then fit the cache, and share their tables. */
export const LARGEST_LEVELLED = 2 ** 15;
/** A level of a recursion with more kinds of summands than this has too few of each for a batch. */
export const MOST_BATCHES = 8;
/** A step of a recursion has few factors. A longer product is not worth searching for one. */
export const MOST_RECURSION_FACTORS = 16;

// ── Lowering ────────────────────────────────────────────────────────────────────────────────────────

/** A subterm of more nests than this becomes a routine, so that shared terms share their code. */
export const MOST_INLINED = 128;
/** Summands with under one element in this many are copied along while a larger one goes on. */
export const NEGLIGIBLE_SHARE = 8;
/** Past this many tables in a nest, or lookups inside lookups, a stage more is the cheaper way. */
export const MOST_FOLDS = 4;
/** Of more permutations and diagonals in a row than this, the first are folded without a search. */
export const MOST_WAITING_FOLDS = 8;
/** A longer sum is cut into parts, since each length of sum takes a module of its own. */
export const MOST_TERMS = 8;
/** A table of positions is as bad as this many tables of factors, as it breaks vectors up. */
export const LOOKUP_PENALTY = 8;

// ── The compiler's passes ───────────────────────────────────────────────────────────────────────────

/** Past this many twiddle factors, a second multiplication costs less than reading them from memory. */
export const LONGEST_TABLE = 2 ** 16;
/** The rows in the inner of two short tables: few enough for the cache, enough for any vector. */
export const SHORT_TABLE_ROWS = 256;
/** The most numbers in a fused module, and the most stages. Larger ones spill more than they save. */
export const LARGEST_FUSED = 64, MOST_FUSED_STAGES = 10;
/** The most tables of a fused module, as the address of each takes a register. */
export const MOST_FUSED_TABLES = 6;
/** Data of up to this many bytes stays in the second-level cache without tiles. */
export const LARGEST_UNTILED = MIB;
/** The buffers of a tile of this many bytes fit the first-level cache, so none need be smaller. */
export const SMALLEST_TILE = 16 * KIB;
/** Those of a tile of this many bytes still fit the second-level cache. */
export const LARGEST_TILE = MIB;
/** A tile reads and writes runs of this many bytes, if it can: the processor does not fetch ahead along shorter ones. */
export const SHORTEST_RUN = KIB;
/** WebAssembly copies its data a tile at a time only if the runs have this many bytes, as each is a call. */
export const LONG_RUN = 2 * KIB;
/** Where data is copied, a tile may grow to this many bytes to get runs of `LONG_RUN`. */
export const ROOMY_TILE = 256 * KIB;
/** What each doubling of a tile costs, where a trip of all the data to memory costs 1. */
export const TILE_DOUBLING_COST = 0.05;
/** Later doublings cost more, as they leave one cache after another: their number has this power. */
export const TILE_COST_GROWTH = 1.5;

// ── Making code ─────────────────────────────────────────────────────────────────────────────────────

/** In shuffles: one load or store, the arithmetic on a vector, and a vector without a register. */
export const ACCESS_SHUFFLES = 2.5, ARITHMETIC_SHUFFLES = 6, SPILL_SHUFFLES = 3;
/** What each number in a row of a table costs more on packed vectors, in shuffles. */
export const PACKED_COLUMN_SHUFFLES = 1;
/** The tables of a nest on packed vectors may take this share of the first-level cache. */
export const PACKED_TABLE_SHARE = 1 / 2;
/** Buffers are parted by this many cache lines, lest they lie 4 KiB apart and share cache sets. */
export const PADDING_LINES = 21;
/** In WebAssembly, a loop of this many turns repays loading its unchanging factors before it. */
export const HOISTING_TURNS = 16;
/** In x86 code, a value that is used again within this many instructions is worth a register. */
export const SOON = 8;
/** In x86 code, a nest that stores up to this many bytes of a tile prefetches the next tile. */
export const LARGEST_PREFETCHED_TILE = 48 * KIB;
/** The share of the first-level cache that data can count on, beside tables and the stack. */
export const USABLE_CACHE = 5 / 6;
/** A thread's start and end take some 50 µs. With fewer bytes than this for each, they do not pay. */
export const BYTES_FOR_A_THREAD = MIB / 2;
/** Threads take a long loop in chunks of about this many instructions, which last a few microseconds. */
export const CHUNK_INSTRUCTIONS = 2 ** 14;
/** A thread looks at a barrier this often, which takes about as long as being woken, then sleeps. */
export const SPINS = 4000;
/** Closures copy up to this many f32 numbers to f64, and fewer where that spoils working in place. */
export const MOST_WIDENED = 2 ** 23, MOST_WIDENED_IN_PLACE = 2 ** 12;
/** Emitted JavaScript writes out a module of up to this many operations. V8 optimises no function of much more. */
export const MOST_WRITTEN_OUT = 2 ** 11;

// ── The runtime ─────────────────────────────────────────────────────────────────────────────────────

/** A table is worked out for this many points at a time, whose rows stay in the cache. */
export const TABLE_LINE = 64;
/** The bytes that the cache may keep alive. */
export const CACHE_BYTES = 32 * MIB;
/** This many values that are too heavy for the cache are kept while in use: two lengths, both ways. */
export const HEAVY_VALUES = 4;
/** Scratch of more bytes than this is kept apart, so that small calls do not keep it alive. */
export const SMALL_SCRATCH = 4 * MIB;
/** A native workspace keeps this much scratch for itself, as asking the pool would slow so short a run. */
export const OWN_SCRATCH = 32 * KIB;
/** What the cache counts for an operation of a trace, a nest of closures, and a native kernel. */
export const OPERATION_BYTES = 128, NEST_BYTES = 4 * KIB, NATIVE_KERNEL_BYTES = 16 * KIB;
/**
 * What it counts for a byte of WebAssembly once compiled, and for an instance. Both are overstated:
 * the garbage collector does not see code, and so is slow to free what the cache lets go.
 */
export const CODE_GROWTH = 32, INSTANCE_BYTES = 64 * KIB;
/** The room in WebAssembly's shared memory for tables, and for buffers. Untouched pages are free. */
export const ARENA_TABLE_BYTES = 16 * MIB, ARENA_BUFFER_BYTES = 20 * MIB;
/** Tables use only this much of their room at first, as a new page costs more than a copy. */
export const FIRST_TABLE_ROOM = 2 * MIB;
/** The memory that small workspaces share, as a host allows only some hundred memories. */
export const SLAB_BYTES = 32 * MIB;
/** Workspaces share memory only with those within this factor of their size, and so pin little. */
export const SLAB_SIZE_RATIO = 16;
/** For one run of up to this many points, closures are ready so much sooner that they win. */
export const LONGEST_ON_CLOSURES = 2 ** 15;
/** In closures, fewer turns than this do not repay the start of a loop. */
export const SHORT_LOOP = 16;
/** An interpreted module does each operation for this many points, which spreads its cost. */
export const INTERPRETED_POINTS = 64;

// ── Batches, frames and convolutions ────────────────────────────────────────────────────────────────

/** A large convolution goes in parts of about this many elements, which bounds its memory. */
export const PART_ELEMENTS = 2 ** 20;
/** Channels that lie side by side stay so for a plan up to this many points: more would leave the cache. */
export const SIDE_BY_SIDE_POINTS = 2 ** 18;
/** Else a strip of them is copied to rows: this many, so that reads are long, or this many points. */
export const CHANNELS_IN_STRIP = 32, STRIP_POINTS = 2 ** 23;
/** The block of `stft` and of the densities has about this many points, which stay in the cache. */
export const POINTS_IN_SPECTRA = 2 ** 12;
/** One sliding sum takes up to this many taps, and adds this many of their terms in a chain. */
export const MOST_SLIDING_TAPS = 64, TERMS_IN_CHAIN = 5;
/** A block of direct sums has about this many elements, in lines of up to this many. */
export const SUMMED_BLOCK = 2 ** 14, SUMMED_LINE = 2 ** 10;
/** A smaller grid stays in blocks: the loops for its borders would make its first result a fifth later. */
export const SMALLEST_UNBLOCKED = 2 ** 19;
/** A block of a convolution is this many kernels long, so that little of it is overlap. */
export const KERNELS_IN_BLOCK = 6;
/** So that calls cost little, a block has this many elements along one axis, and this many in a grid. */
export const SHORTEST_BLOCK = 1024, BLOCK_ELEMENTS = 2 ** 15;
/** Up to this many channels that lie side by side stay together in a block, which is then copied in whole lines. */
export const CHANNELS_IN_BLOCK = 4;
/** Outliers are looked for in runs of this many numbers, and only in those whose total is large. */
export const SURVEYED_RUN = 256;
/** Setting out on the terms of one outlier costs as much as this many of them. */
export const OUTLIER_TERMS = 512;
/** Outliers' terms for each result: the first count costs less than transforms, the second less than rescaling. */
export const CHEAP_OUTLIER_TERMS = 2, MOST_OUTLIER_TERMS = 128;
/** This many in a signal are never too many, as a boundary may repeat one sample several times. */
export const FEW_OUTLIERS = 16;
/** An outlier's term takes as long as this many of the direct sums'. */
export const OUTLIER_SLOWNESS = 8;
/** A line of a box repays the work of setting out on it from this many elements on. */
export const LONG_LINE = 32;
/** A longer line is summed in pieces of this many elements, whose totals stay in the cache. */
export const LONGEST_LINE = 2048;
/** A row of this many samples is used where it lies. Shorter ones are quicker copied together. */
export const LONG_ROW = 1024;
/** Fewer logarithms than this are not worth compiling a kernel for. */
export const FEWEST_LOGARITHMS = 2 ** 13;
/** A resampler works on about this many samples at a time, which stay in the cache. */
export const RESAMPLED_BLOCK = 2 ** 12;
/** A frame of a polyphase filter takes at least this many new samples, and this many for each that it shares. */
export const SHORTEST_POLYPHASE_HOP = 128, NEW_PER_SHARED = 3;
/** But it has at most this many weights, which stay in the cache and are quick to lay out. */
export const MOST_POLYPHASE_WEIGHTS = 2 ** 15;
/** With fewer results than this in a frame, cutting the frames takes longer than a plain loop's sums. */
export const FEWEST_POLYPHASE_ROWS = 4;
/** Two rates are converted by transforms alone if their ratio has a term up to this, and no prime above this. */
export const LONGEST_RATE_PERIOD = 512, LARGEST_RATE_PRIME = 13;
/** A frame of such a conversion is this many times its overlap. A longer one gains less than it loses in the cache. */
export const RATE_FRAME_RATIO = 5.5;
/** One frame changes a rate by at most this factor, which bounds its size. Any later steps divide it by this. */
export const LARGEST_RATE_STEP = 256, LATER_RATE_STEP = 64;
/** The engine optimises only what has run for a while, so whatever is for real time first runs on this many zeros. */
export const REHEARSED_SAMPLES = 2 ** 15;

// ── The time of a convolution, by which its method is chosen ────────────────────────────────────────
// The unit is about a nanosecond. The times were fitted to those of some thousands of random jobs in
// Deno on x86-64, on each back end. Only their ratios matter.

/** The sums of one row: for each term, and each result. */
export const ROW_TIMES = { term: 0.8, result: 3.7 } as const;
/** Sums line by line: for each real term, each line, and each tap of a line. */
export const LINE_TIMES = { term: 3.6, line: 3300, tap: 75 } as const;
/** Sliding sums. */
export const SLIDING_TIMES = {
  /** Setting out: once, for each tap, and for each block. */
  start: 7500,
  tap: 85,
  block: 7000,
  /** Copying an element of a block, or adding one group's total to another's. */
  element: 1.8,
  /** A term in scalar code. In vector code it takes `term`, and `vector` divided by a vector's bytes. */
  scalarTerm: 0.66,
  term: 0.11,
  vector: 1.6,
  /** The share of that time which is left where neighbouring sums share their loads. */
  shared: 0.6,
  /** Taking a complex element apart and putting it together, for each of the four real jobs. */
  part: 8,
} as const;
/** Transforms, in which a block of 2^l elements takes each of its numbers through l levels. */
export const TRANSFORM_TIMES = {
  /** Setting out, and what that takes more in several dimensions. */
  start: 16_000,
  gridStart: 4200,
  /** A level: for a number in scalar code, and for a vector. */
  scalar: 0.83,
  vector: 0.61,
  /** Moving a number to, within and from a block of two axes, or of more. Wider vectors are no help there. */
  inPlane: 1.7,
  inVolume: 5,
  /** Surveying a number of the signal and storing its result, and what integers take more. */
  survey: 1.8,
  integer: 3,
} as const;

// ── Jobs ────────────────────────────────────────────────────────────────────────────────────────────

/** Each block of a job has this many times the frames of the next, so the second fills the widest vector. */
export const BLOCK_RATIO = 16;
/** A block has up to this many numbers, which stay in the cache. */
export const BLOCK_NUMBERS = 2 ** 14;
/** The block of `BLOCK_RATIO` frames may have up to this many, as it is the first to fill the lanes. */
export const LARGEST_BLOCK = 2 ** 18;
/** A transform of this many numbers fills the lanes, and repays its call, without other frames. */
export const LONG_TRANSFORM = 1024;
/** A block is padded rather than left for smaller ones if at least one in this many of its frames is wanted. */
export const PADDED_ONE_IN = 4;
/** A block goes through its steps in groups of frames that have about this many bytes, or fill a vector. */
export const GROUP_BYTES = 32 * KIB;
/** A frame whose size is a multiple of this fills whole vectors in each stage of its transform. */
export const WHOLE_VECTORS = 128;
/** Many channels with fewer frames than this are short, however long the frames. */
export const FEWEST_FRAMES = 4;
/** A block for threads has work for at most this many, which bounds its memory. */
export const MOST_THREADS_IN_BLOCK = 8;
/** One stage has up to this many maps, which bounds its code. */
export const MOST_MAPS = 8;
/** Vector code works on this many maps or sums at once. More would not fit the registers. */
export const CHAINS_ABREAST = 4;
/** A nest of sums that gives fewer vectors than this does not repay the longer code for that. */
export const FEWEST_ABREAST = 24;
/** Sliding sums of up to this many terms share their loads among this many vectors. Longer ones spill them. */
export const MOST_SHARING_TERMS = 16, SHARING_VECTORS = 8;
/** They do so only if it saves this share of the loads. */
export const LEAST_LOADS_SAVED = 1 / 4;
/** A stream has room for a chunk of this many numbers, and a longer run is worth a view to copy it by. */
export const LONG_CHUNK = 2 ** 14;
