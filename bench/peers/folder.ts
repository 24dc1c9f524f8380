const mayAsk = Deno.permissions.querySync({ name: "env" }).state === "granted";

/** A conda environment that has SciPy and MKL, if the variable PEERS names one. */
export const PEERS: string | undefined = mayAsk ? Deno.env.get("PEERS") : undefined;
