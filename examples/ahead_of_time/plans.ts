// The plan of a page's spectrum. `deno task example:emit` compiles it. Then serve the clone with any
// static server, and open examples/ahead_of_time/index.html.

import { compose, diagonal, realDft } from "@kron/fft/plan";
import { getWindow } from "@kron/fft/signal";

const SIZE = 1024;

// A Hann window, scaled so that a tone's bin reads its amplitude. It folds into the first stage.
const weights = Array.from(getWindow("hann", SIZE), (weight) => 4 * weight / SIZE);

/** From 1,024 samples to 513 bins. */
export const spectrum = compose(realDft(SIZE), diagonal(weights));
