import type { Precision } from "../../../core/floats.ts";
import type { Framing } from "../../../core/framing.ts";
// Under one name, so that an emitted module takes it along only if it needs it.
import * as OPTIONAL from "./interpolating.ts";
import { cropping, type Outlet, overlapAdding, type Sink } from "./sinks.ts";

/** The outlet of a part, which leads to a sink. */
export function outletOf(framing: Framing, precision: Precision, next: Sink): Outlet {
  if (framing.rates) return OPTIONAL.interpolating(framing, next);
  const cropped = cropping(framing, next);
  return framing.resultHop === framing.rows ? cropped : overlapAdding(framing, precision, cropped);
}
