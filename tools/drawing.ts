/** What the charts in the manual share. */

/** Colours that show on a light page and on a dark one. */
export const [GREY, BLUE, ORANGE] = ["#7a828e", "#2f7fe8", "#d9640a"];

/** Some text in an SVG. `anchor` says which part of it lies at x. */
export function label(x: number, y: number, text: string, anchor = "start"): string {
  return `<text x="${x}" y="${y}" text-anchor="${anchor}">${text}</text>`;
}
