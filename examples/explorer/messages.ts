/** What the page and its worker say to each other. */

/** Code that the user typed, or the JSON of a link, which is never run. */
export type Request = { readonly code: string } | { readonly json: string };

/** A piece of a panel. */
export type Piece =
  | { readonly text: string }
  | { readonly table: string }
  | { readonly latex: string }
  | { readonly svg: string }
  | { readonly pixels: ImageData };

/** A mistake in the request, the plan as JSON, or a panel by its id. */
export type Answer =
  | { readonly mistake: string }
  | { readonly json: string }
  | { readonly panel: string; readonly pieces: readonly Piece[] };
