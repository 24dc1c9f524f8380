/** Keeps the editor's text over a reload, in storage that belongs to this tab. */

export interface Draft {
  readonly code: string;
  /** Whether the text came from a link, and has not been allowed to run. */
  readonly held: boolean;
}

const KEY = "fft-explorer-draft";

export function saveDraft(draft: Draft): void {
  try {
    sessionStorage.setItem(KEY, JSON.stringify({ ...draft, hash: location.hash }));
  } catch {
    // Storage is forbidden or full. The address still holds the last good plan and its code.
  }
}

/** The draft that was saved at this address. At any other, the user has opened a link. */
export function loadDraft(): Draft | undefined {
  try {
    const saved: (Draft & { hash: string }) | null = JSON.parse(`${sessionStorage.getItem(KEY)}`);
    return saved?.hash === location.hash ? saved : undefined;
  } catch {
    return undefined;
  }
}
