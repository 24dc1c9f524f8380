/** Reads the parameters that follow a window's name. */

import { isList } from "../../core/check.ts";
import { refuse } from "../../core/error.ts";
import type { Numbers } from "../../core/numbers.ts";

/** What a parameter must be, in words and as a test. */
export interface Rule<T> {
  readonly needed: string;
  readonly holds: (value: unknown) => value is T;
}

function isFiniteNumber(value: unknown): value is number {
  return Number.isFinite(value);
}

/** A finite number that passes a test. */
export function numberRule(needed: string, test: (value: number) => boolean): Rule<number> {
  return { needed, holds: (value): value is number => isFiniteNumber(value) && test(value) };
}

export const FINITE: Rule<number> = { needed: "a finite number", holds: isFiniteNumber };

export const POSITIVE: Rule<number> = {
  needed: "a positive number",
  holds: (value): value is number => isFiniteNumber(value) && value > 0,
};

export const FINITE_OR_NULL: Rule<number | null> = {
  needed: "a finite number or null",
  holds: (value) => value === null || isFiniteNumber(value),
};

export const BOOLEAN: Rule<boolean> = {
  needed: "true or false",
  holds: (value) => typeof value === "boolean",
};

export const COEFFICIENTS: Rule<Numbers> = {
  needed: "an array of one or more finite numbers",
  holds(value): value is Numbers {
    if (!isList(value)) return false;
    const list = value as ArrayLike<unknown>;
    for (let at = 0; at < list.length; at++) if (!isFiniteNumber(list[at])) return false;
    return list.length > 0;
  },
};

/** The parameters of one window, which are read in their order. */
export interface Parameters {
  /** The next one. If it is left out, it is `usual`, or refused where there is none. */
  readonly next: <T>(label: string, rule: Rule<T>, usual?: T) => T;
  /** Refuses any that were not read. */
  readonly checkEnd: () => void;
}

/** The parameters in `items`, from the second on. `name` is the argument, and `kind` the window. */
export function parametersOf(name: string, kind: string, items: readonly unknown[]): Parameters {
  let read = 0;
  return {
    next(label, rule, usual) {
      read++;
      const value = items[read] === undefined ? usual : items[read];
      if (rule.holds(value)) return value;
      const needed = `the ${label} of ${kind}, ${rule.needed}`;
      return items.length === 1
        ? refuse("invalid-option", name, `an array of a name and then ${needed}`, items[0])
        : refuse("invalid-option", `${name}[${read}]`, needed, value);
    },
    checkEnd() {
      if (items.length <= read + 1) return;
      const takes = `${read || "no"} parameter${read === 1 ? "" : "s"}`;
      const needed = `left out, as ${kind} takes ${takes}`;
      refuse("invalid-option", `${name}[${read + 1}]`, needed, items[read + 1]);
    },
  };
}
