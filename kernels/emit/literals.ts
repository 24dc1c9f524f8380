/** Plain data as JavaScript. */

import { remembered } from "../../core/cache.ts";
import type { Lines } from "../compiler/targets/javascript/statements.ts";

/** Each object and array in some data. */
export function objectsIn(data: unknown, found = new Set<object>()): Set<object> {
  if (typeof data !== "object" || data === null || found.has(data)) return found;
  Object.values(data).forEach((part) => objectsIn(part, found));
  return found.add(data);
}

/** The literal of a value, given how to write its parts. */
function literalWith(value: unknown, write: (part: unknown) => string): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value !== "object" || value === null) return Object.is(value, -0) ? "-0" : `${value}`;
  if (Array.isArray(value)) return `[${value.map((item) => write(item))}]`;
  const fields = Object.entries(value).filter(([, field]) => field !== undefined);
  return `{${fields.map(([name, field]) => `${name}:${write(field)}`)}}`;
}

/** The literal of a value. */
export function literalOf(value: unknown): string {
  return literalWith(value, literalOf);
}

/**
 * A literal for each value, and the constants that they refer to. Each recipe is a constant, so that it
 * is written once, however many tables and programs have it, and its list is worked out once for each.
 */
export function literalsOf(
  values: readonly unknown[],
  isRecipe: (object: object) => boolean,
): [constants: Lines, literals: Lines] {
  const [byObject, byText] = [new Map<object, string>(), new Map<string, string>()];
  function write(value: unknown): string {
    if (typeof value !== "object" || !value || !isRecipe(value)) return literalWith(value, write);
    return remembered(byObject, value, () => {
      const text = literalWith(value, write);
      return remembered(byText, text, () => `recipe${byText.size}`);
    });
  }
  const literals = values.map(write);
  return [[...byText].map(([text, name]) => `const ${name} = ${text};`), literals];
}
