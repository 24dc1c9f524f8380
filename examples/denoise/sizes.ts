/** What the page and its worklet must agree on. */

export const [SIZE, HOP] = [1024, 256];
export const BINS = SIZE / 2 + 1;
/** The page draws one frame in this many. */
export const FRAMES_IN_COLUMN = 4;
