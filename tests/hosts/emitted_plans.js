// What is emitted in each host, and for each host. It is given the entries, as it imports nothing.

/** Plans whose tables and constants take sines, cosines, spectra and a reciprocal; and jobs with each map. */
export function plansBy(P) {
  const column = Array.from({ length: 47 }, (_, j) => 1 / (1 + j * j));
  return {
    real: P.realDft(1000),
    prime: P.dft(1009),
    cosine: P.cosineTransform(45, 4),
    solve: P.inverse(P.circulant(column)),
    ...pipelinesBy(P),
  };
}

function pipelinesBy(P) {
  const window = Array.from({ length: 100 }, (_, j) => j * (100 - j) / 2500);
  const bands = Array.from(
    { length: 12 },
    (_, band) => ({ start: 3 * band, weights: window.slice(1, 2 + band) }),
  );
  const spectrum = P.pipeline(P.diagonal(window), P.realDft(100));
  const features = P.framed(
    P.pipeline(spectrum, P.map("power"), P.banded(bands, 51), P.map("max", 1e-10), P.map("log")),
    { hop: 40, boundary: "reflect" },
  );
  const filtered = P.framed(P.pipeline(spectrum, P.inverse(P.realDft(100))), {
    hop: 33,
    overlapAdd: true,
  });
  return {
    maps: P.pipeline(
      spectrum,
      P.map("magnitude"),
      P.map("sqrt"),
      P.map("add", -2),
      P.map("min", 3),
      P.map("exp"),
    ),
    features,
    chain: P.pipeline(filtered, features),
  };
}

const LENGTHS = {
  real: 1000,
  prime: 2018,
  cosine: 45,
  solve: 94,
  maps: 100,
  features: 3000,
  chain: 3000,
};

/** A number that tells two lists of bytes or of characters apart. */
function digest(codes) {
  return codes.reduce((hash, code) => Math.imul(hash ^ code, 0x01000193), 1);
}

/** The digest of the bits that each function of an emitted module gives, and its stream if it has one. */
export function resultsOf(module) {
  return Object.entries(LENGTHS).map(([name, length]) => {
    const x = Float64Array.from({ length }, (_, j) => j * j % 7);
    const results = [module[name](x)];
    if (module[name].stream) {
      const { process, flush } = module[name].stream();
      for (let at = 0; at < length; at += 128) results.push(process(x.subarray(at, at + 128)));
      results.push(flush());
    }
    return digest(results.flatMap((y) => [...new Uint8Array(y.buffer)]));
  });
}

/** The digest of the text that this host emits for each target. */
export function textsBy(P, emit) {
  return ["wasm", "javascript"].map((target) =>
    digest([...emit(plansBy(P), { target }).code].map((letter) => letter.charCodeAt(0)))
  );
}
