/** The butterfly diagram of a plan: one column for each factor, from left to right. */

import { unlessIndex } from "../../core/arguments.ts";
import { checkOptions, type OptionsOrIndex } from "../../core/check.ts";
import { refuse } from "../../core/error.ts";
import { gcd, sum, tabulate } from "../../core/integers.ts";
import { checkLimit } from "../../core/limits.ts";
import { lastOf } from "../../core/lists.ts";
import { numberText } from "../terms/formula.ts";
import { checkPlan } from "../terms/is_plan.ts";
import { show, UNICODE } from "../terms/show.ts";
import type { Complex, Plan } from "../terms/term.ts";
import { factorsOf } from "./factors.ts";
import { tidyMatrix } from "./sparsity.ts";

/** The options of {@linkcode toSvg}. */
export interface SvgOptions {
  /** The picture's accessible name: the formula by default. */
  readonly title?: string;
}

/** Middle tones, each with a contrast of at least 3.5 on both white and near-black. */
const COLOURS = { wire: "#7a828e", plus: "#2f7fe8", minus: "#d9640a", other: "#a558e0" } as const;

/** Distances in pixels. */
const [ROW, TOP, SIDE, BOTTOM, LETTER] = [22, 40, 40, 26, 7.5];

/** A factor with a longer formula is headed by what it does. */
const LONGEST_HEADING = 26;

/** Entries that are roots of unity up to this order are written as powers of ω. */
const LARGEST_ORDER = 1024;

interface Column {
  readonly heading: string;
  readonly width: number;
  readonly draw: (left: number) => string[];
}

const heightOf = (row: number): number => TOP + ROW * row;

/** Text as XML, less the control characters that XML has no way to hold. */
function escaped(text: string): string {
  return text.replace(/[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, "")
    .replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`);
}

function text(x: number, y: number, content: string, colour: string = COLOURS.wire): string {
  return `<text x="${x}" y="${y}" fill="${colour}">${escaped(content)}</text>`;
}

function lines(colour: string, segments: readonly string[], opacity = 1): string[] {
  if (segments.length === 0) return [];
  return [
    `<path d="${segments.join("")}" stroke="${colour}" stroke-opacity="${opacity}" fill="none"/>`,
  ];
}

function entryText([re, im]: Complex): string {
  if (re && im && Math.abs(Math.hypot(re, im) - 1) < 1e-12) {
    const turns = (1 - Math.atan2(im, re) / (2 * Math.PI)) % 1;
    for (let order = 3; order <= LARGEST_ORDER; order++) {
      const k = Math.round(turns * order);
      if (Math.abs(turns * order - k) < 1e-9 && gcd(order, k) === 1) {
        return UNICODE.symbol("ω", k > 1 ? `${k}` : "", `${order}`, false);
      }
    }
  }
  const [real, imaginary] = [exactText(re), exactText(Math.abs(im))];
  if (!real || !imaginary) return `≈${numberText([re, im])}`;
  if (im === 0) return real;
  const times = imaginary === "1" ? "" : /[/√]/.test(imaginary) ? `(${imaginary})` : imaginary;
  return `${re ? real : ""}${im < 0 ? "-" : re ? "+" : ""}${times}i`;
}

/** A number as a fraction, as a short decimal or as the root of a fraction, if it is one. */
function exactText(x: number): string | undefined {
  const fraction = (y: number): [number, number] | undefined => {
    for (let below = 1; below <= LARGEST_ORDER && y < LARGEST_ORDER; below++) {
      const above = Math.round(y * below);
      if (Math.abs(y * below - above) <= 1e-13 * above) return [above, below];
    }
  };
  const [sign, plain, squared] = [x < 0 ? "-" : "", fraction(Math.abs(x)), fraction(x * x)];
  if (plain?.[0] === 1 && plain[1] > 1) return `${sign}1/${plain[1]}`;
  if (Math.abs(Number(x.toPrecision(4)) - x) <= 1e-13 * Math.abs(x)) return numberText([x, 0]);
  if (plain) return sign + plain.join("/");
  if (!squared) return undefined;
  const [above, below] = squared.map((n) =>
    Number.isInteger(Math.sqrt(n)) ? `${Math.sqrt(n)}` : `√${n}`
  );
  return sign + (below === "1" ? above : `${above}/${below}`);
}

function columnOf(factor: Plan): Column {
  const entries = tidyMatrix(factor).flatMap((row, to) =>
    row.flatMap((value, from) => value[0] || value[1] ? [{ from, to, value }] : [])
  );
  const isOne = ([re, im]: Complex, sign: number): boolean => re === sign && im === 0;
  const diagonal = entries.every(({ from, to }) => from === to);
  const labels = entries.filter(({ value }) => diagonal && !isOne(value, 1))
    .map(({ to, value }) => ({ to, label: entryText(value) }));
  const reach = entries.reduce((most, { from, to }) => Math.max(most, Math.abs(from - to)), 0);
  const formula = show(factor);
  const sort = diagonal ? "weights" : entries.length > factor.rows ? "sums" : "moves";
  const heading = formula.length <= LONGEST_HEADING ? formula : sort;
  const letters = Math.max(heading.length, ...labels.map(({ label }) => label.length));
  const width = 2 * Math.ceil(Math.max(24, (LETTER * letters + 16) / 2, 24 + 3 * reach));
  const fanIn = tabulate(factor.rows, (row) => entries.filter(({ to }) => to === row).length);
  const colourOf = ({ to, value }: typeof entries[number]): string => {
    if (diagonal || (fanIn[to] === 1 && isOne(value, 1))) return COLOURS.wire;
    return isOne(value, 1) ? COLOURS.plus : isOne(value, -1) ? COLOURS.minus : COLOURS.other;
  };
  const opacity = Math.max(...fanIn) > 4 ? 0.55 : 1;
  const draw = (left: number): string[] => [
    ...Object.values(COLOURS).flatMap((colour) =>
      lines(
        colour,
        entries.filter((entry) => colourOf(entry) === colour)
          .map(({ from, to }) => `M${left} ${heightOf(from)}l${width} ${ROW * (to - from)}`),
        opacity,
      )
    ),
    ...labels.map(({ to, label }) =>
      text(left + width / 2, heightOf(to) - 5, label, COLOURS.other)
    ),
    ...fanIn.flatMap((count, row) =>
      count > 1
        ? [`<circle cx="${left + width}" cy="${heightOf(row)}" r="2.5" fill="${COLOURS.wire}"/>`]
        : []
    ),
  ];
  return { heading, width, draw };
}

/**
 * The butterfly diagram of a small plan, factor by factor, as an SVG document. It has no background
 * and reads on light and dark pages. Lines that meet at a dot are added: blue ones as they are,
 * orange ones negated, purple ones times another number.
 */
export function toSvg<I extends number = number>(
  plan: Plan,
  options?: OptionsOrIndex<SvgOptions, I>,
): string {
  const { rows, columns: inputs } = checkPlan("plan", plan);
  const { title = show(plan) } = checkOptions(unlessIndex(options, arguments), ["title"]);
  if (typeof title !== "string") refuse("invalid-option", "title", "a string", title);
  checkLimit("the size of a term to draw", Math.max(rows, inputs), "pictureSize");
  const factors = factorsOf(plan);
  const columns = factors.map(columnOf);
  const lefts = tabulate(
    columns.length + 1,
    (at) => SIDE + sum(columns.slice(0, at).map(({ width }) => width)),
  );
  const bottom = heightOf(Math.max(inputs, ...factors.map((factor) => factor.rows)) - 1);
  const [width, height] = [Math.max(lastOf(lefts) + SIDE, 220), bottom + BOTTOM + 10];
  const names = (letter: string, count: number, x: number): string[] =>
    tabulate(
      count,
      (row) => text(x, heightOf(row) + 4, UNICODE.symbol(letter, "", `${row}`, false)),
    );
  const legend = [["× 1", COLOURS.plus], ["× −1", COLOURS.minus], ["× other", COLOURS.other]];
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" width="${width}" ` +
    `height="${height}" role="img" font-family="sans-serif" font-size="13" text-anchor="middle">`,
    `<title>${escaped(title)}</title>`,
    ...names("x", inputs, SIDE / 2),
    ...columns.flatMap((
      { heading, width, draw },
      at,
    ) => [text(lefts[at] + width / 2, 16, heading), ...draw(lefts[at])]),
    ...names("y", rows, lastOf(lefts) + SIDE / 2),
    ...legend.map(([label, colour], at) =>
      text(width / 2 + 60 * (at - 1), bottom + BOTTOM, label, colour)
    ),
    "</svg>\n",
  ].join("\n");
}
