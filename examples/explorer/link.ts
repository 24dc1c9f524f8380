/**
 * What a link holds after its `#`: either `plan=…&code=…`, or the JSON of a plan alone. The plan is
 * data, and is shown at once. The code is the text that its author typed.
 */

export interface Link {
  readonly json?: string;
  readonly code?: string;
}

/** A longer address is more than browsers and chats will carry. */
const LONGEST_LINK = 30_000;

export function readLink(hash: string): Link {
  const text = hash.slice(1);
  if (text === "") return {};
  // Unlike `decodeURIComponent`, URLSearchParams puts up with a link that was cut short.
  const fields = new URLSearchParams(
    /^(plan|code)=/.test(text) ? text : `plan=${text.replace(/[+&]/g, encodeURIComponent)}`,
  );
  return { json: fields.get("plan") ?? undefined, code: fields.get("code") ?? undefined };
}

/** A hash with as much as will fit, which may be nothing. */
export function writeLink({ json, code }: Link): string | undefined {
  const field = (name: string, value?: string): string[] =>
    value === undefined ? [] : [`${new URLSearchParams({ [name]: value })}`];
  const [plan, text] = [field("plan", json), field("code", code)];
  return [[...plan, ...text], plan, text]
    .map((fields) => `#${fields.join("&")}`)
    .find((hash) => hash.length > 1 && hash.length <= LONGEST_LINK);
}
