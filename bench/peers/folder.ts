/** Where the optional peers are, by the environment's variables. */

const mayAsk = Deno.permissions.querySync({ name: "env" }).state === "granted";
const variable = (name: string): string | undefined => mayAsk && Deno.env.get(name) || undefined;

/** A conda environment that has SciPy and MKL. */
export const PEERS: string | undefined = variable("PEERS");

/** The prefix of a build of FFTW with all this processor's vector instructions. */
export const FFTW: string | undefined = variable("FFTW");

/** That of one which stops at AVX2, for our AVX2 code to race on a processor that has more. */
export const FFTW_AVX2: string | undefined = variable("FFTW_AVX2") ?? FFTW;
