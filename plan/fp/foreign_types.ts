/**
 * The types of fp-ts and io-ts that public signatures name. `deno doc` asks that those be exported
 * too, unless they come through an alias that is marked as internal.
 */

import type * as eitherModule from "npm:fp-ts@^2.16.11/lib/Either.js";
import type * as eqModule from "npm:fp-ts@^2.16.11/lib/Eq.js";
import type * as monoidModule from "npm:fp-ts@^2.16.11/lib/Monoid.js";
import type * as optionModule from "npm:fp-ts@^2.16.11/lib/Option.js";
import type * as showModule from "npm:fp-ts@^2.16.11/lib/Show.js";
import type * as typeModule from "npm:io-ts@^2.2.22/lib/index.js";

/** @internal */
export type Either<E, A> = eitherModule.Either<E, A>;

/** @internal */
export type Eq<A> = eqModule.Eq<A>;

/** @internal */
export type Monoid<A> = monoidModule.Monoid<A>;

/** @internal */
export type Option<A> = optionModule.Option<A>;

/** @internal */
export type Show<A> = showModule.Show<A>;

/** @internal */
export type Type<A, O> = typeModule.Type<A, O>;
