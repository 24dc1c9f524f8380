/**
 * Plans for users of fp-ts and io-ts: instances, rewrite rules with strategies, and the codecs that
 * store plans and jobs as JSON. This is the only entry that loads a dependency.
 *
 * @module
 */

export { attempt } from "./attempt.ts";
export { JobCodec, PlanCodec, type StoredPlan } from "./codec.ts";
export { type Derivation, derivation, type DerivationStep } from "./derivation.ts";
export { directSumMonoid, Eq, kronMonoid, Show } from "./instances.ts";
export {
  cancelInverses,
  commuteKron,
  commuteTwiddle,
  dropIdentities,
  flatten,
  hoistScales,
  mergeDiagonals,
  mergeIdentities,
  mergeStrides,
  mixedProduct,
  type Rule,
  splitDft,
} from "./rules.ts";
export { andThen, bottomUp, orElse, repeat, rewrite, topDown } from "./strategies.ts";
