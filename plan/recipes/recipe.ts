/**
 * A recipe is plain data that says how to work out a long list of numbers, such as the indices of a
 * permutation or the entries of a diagonal. A program carries recipes in place of the lists, so it is
 * small at any length, and can be sent to another thread or written into a file.
 */

type Complexes = readonly (readonly [re: number, im: number])[];

/**
 * The indices of y[j] = x[indices[j]]. Each kind is described at the function of its name.
 *
 * @internal
 */
export type IndexRecipe =
  | { readonly kind: "givenIndices"; readonly indices: readonly number[] }
  | { readonly kind: "runs"; readonly runs: readonly Run[] }
  | { readonly kind: "stride"; readonly a: number; readonly b: number }
  | { readonly kind: "bitReversal"; readonly n: number }
  | { readonly kind: "residues"; readonly factors: readonly number[]; readonly map: "good" | "crt" }
  | { readonly kind: "oddResidues"; readonly n: number; readonly factor: number }
  | { readonly kind: "powers"; readonly p: number; readonly g: number; readonly backwards: boolean }
  | { readonly kind: "inverse"; readonly of: IndexRecipe }
  | { readonly kind: "compose"; readonly parts: readonly IndexRecipe[] }
  | { readonly kind: "kron"; readonly parts: readonly IndexRecipe[] }
  | { readonly kind: "directSum"; readonly parts: readonly IndexRecipe[] };

/** `count` indices: first, first + step, and so on. */
export interface Run {
  readonly first: number;
  readonly step: number;
  readonly count: number;
}

/**
 * The complex entries of a diagonal, interleaved. Each kind is described at the function of its name.
 *
 * @internal
 */
export type EntryRecipe =
  | { readonly kind: "givenEntries"; readonly entries: Complexes }
  | { readonly kind: "ramp"; readonly n: number; readonly order: number; readonly step: number }
  | {
    readonly kind: "twiddle";
    readonly a: number;
    readonly b: number;
    readonly order: number;
    readonly sign: number;
  }
  | { readonly kind: "chirp"; readonly n: number }
  | { readonly kind: "analytic"; readonly n: number }
  | { readonly kind: "places"; readonly name: string; readonly n: number; readonly real: boolean }
  | { readonly kind: "conjugate"; readonly of: EntryRecipe }
  | { readonly kind: "chirpSpectrum"; readonly chirp: EntryRecipe; readonly m: number }
  | { readonly kind: "gaussSums"; readonly exponents: IndexRecipe }
  | {
    readonly kind: "hartleySpectrum";
    readonly exponents: IndexRecipe;
    readonly m: number;
    readonly weight: number;
  }
  | {
    readonly kind: "lowPass";
    readonly n: number;
    readonly pass: number;
    readonly stop: number;
    readonly beta: number;
    readonly lead: number;
    readonly interpolated: number;
  }
  | {
    readonly kind: "circulantSpectrum";
    readonly n: number;
    readonly column: Complexes;
    readonly row: Complexes;
    readonly bins: number;
    readonly inverted: boolean;
  };

/** The recipes of one kind. */
export type Recipe<Kind> = Extract<IndexRecipe | EntryRecipe, { readonly kind: Kind }>;

/** Any forward DFT of interleaved data. It may overwrite its argument. */
export type SpectrumOf = (z: Float64Array) => Float64Array;

/** Works out the lists of recipes. Each is made once, and must not be changed. */
export interface Lists {
  readonly indices: (recipe: IndexRecipe) => Int32Array;
  readonly entries: (recipe: EntryRecipe) => Float64Array;
  /** Entries in a new array, which may be changed. */
  readonly newEntries: (recipe: EntryRecipe) => Float64Array;
  /** The DFT for the entries that are a spectrum. */
  readonly transform: SpectrumOf;
}
