// What is emitted in each host, and for each host. It is given the entries, as it imports nothing.

/** Plans whose tables and constants take sines, cosines, spectra and a reciprocal. */
export function plansBy(P) {
  const column = Array.from({ length: 47 }, (_, j) => 1 / (1 + j * j));
  return {
    real: P.realDft(1000),
    prime: P.dft(1009),
    cosine: P.cosineTransform(45, 4),
    solve: P.inverse(P.circulant(column)),
  };
}

const LENGTHS = { real: 1000, prime: 2018, cosine: 45, solve: 94 };

/** A number that tells two lists of bytes or of characters apart. */
function digest(codes) {
  return codes.reduce((hash, code) => Math.imul(hash ^ code, 0x01000193), 1);
}

/** The digest of the bits that each function of an emitted module gives. */
export function resultsOf(module) {
  return Object.entries(LENGTHS).map(([name, length]) => {
    const x = Float64Array.from({ length }, (_, j) => j * j % 7);
    return digest(new Uint8Array(module[name](x).buffer));
  });
}

/** The digest of the text that this host emits for each target. */
export function textsBy(P, emit) {
  return ["wasm", "javascript"].map((target) =>
    digest([...emit(plansBy(P), { target }).code].map((letter) => letter.charCodeAt(0)))
  );
}
