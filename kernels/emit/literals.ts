/** Plain data as JavaScript. */

import type { Lines } from "../compiler/targets/javascript/statements.ts";

/** Each object and array in some data, after those inside it, with how many others hold it. */
export function objectsIn(data: unknown, found = new Map<object, number>()): Map<object, number> {
  if (typeof data !== "object" || data === null) return found;
  if (!found.has(data)) Object.values(data).forEach((part) => objectsIn(part, found));
  return found.set(data, (found.get(data) ?? 0) + 1);
}

/**
 * A literal for each value, and the constants that they refer to. A recipe that stands in several places
 * becomes a constant, so that it is written once, and its list is worked out once.
 */
export function literalsOf(values: readonly unknown[]): [constants: Lines, literals: Lines] {
  const names = new Map<object, string>();
  function literal(value: unknown): string {
    if (typeof value === "string") return JSON.stringify(value);
    if (typeof value !== "object" || value === null) {
      return Object.is(value, -0) ? "-0" : `${value}`;
    }
    if (names.has(value)) return names.get(value)!;
    if (Array.isArray(value)) return `[${value.map(literal)}]`;
    const fields = Object.entries(value).filter(([, field]) => field !== undefined);
    return `{${fields.map(([name, field]) => `${name}:${literal(field)}`)}}`;
  }
  const shared = [...objectsIn(values)].filter(([object, holders]) =>
    holders > 1 && "kind" in object
  );
  const constants = shared.map(([object], number) => {
    const text = literal(object);
    names.set(object, `shared${number}`);
    return `const shared${number} = ${text};`;
  });
  return [constants, values.map(literal)];
}
