/** A number with commas between its thousands. */
export const count = (n: number): string => n.toLocaleString("en");
