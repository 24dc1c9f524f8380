/** The list of examples, which also keeps all that the user has written. */

import { byId } from "../shared/dom.ts";

export interface Example {
  readonly name: string;
  /** A line of explanation. */
  readonly about: string;
  readonly code: string;
}

/** Each entry's value is its code. An edit never changes an example: it starts an entry of its own. */
export class Gallery {
  readonly #list = byId<HTMLSelectElement>("gallery");
  readonly #own = Object.assign(new Option("Your own", ""), { disabled: true });
  readonly #examples: ReadonlyMap<HTMLOptionElement, Example>;

  constructor(examples: readonly Example[], onPick: (code: string) => void) {
    this.#examples = new Map(examples.map((one) => [new Option(one.name, one.code), one]));
    this.#list.append(this.#own, ...this.#examples.keys());
    this.#list.onchange = () => onPick(this.#list.value);
    this.leave();
  }

  /** Selects the entry that has some code. If none has, the code is kept as the user's. */
  show(code: string): void {
    const entries = [...this.#list.selectedOptions, ...this.#list.options];
    const entry = entries.find(({ value }) => value === code);
    if (entry) this.#select(entry);
    else this.keep(code);
  }

  /** Selects nothing, as for a link's code: picking an entry would run it. */
  leave(): void {
    this.#select(undefined);
  }

  /** Takes the editor's text after an edit. */
  keep(code: string): void {
    const [selected] = this.#list.selectedOptions;
    const entry = selected && !this.#examples.has(selected) ? selected : this.#newEntry(selected);
    this.#select(Object.assign(entry, { value: code, disabled: false }));
  }

  #newEntry(example?: HTMLOptionElement): HTMLOptionElement {
    if (this.#own.disabled) return this.#own;
    const name = example ? `${example.text}, edited` : "From a link";
    const earlier = [...this.#list.options].filter(({ text }) => text.startsWith(name)).length;
    return this.#list.appendChild(new Option(earlier ? `${name} (${earlier + 1})` : name));
  }

  #select(entry?: HTMLOptionElement): void {
    this.#list.selectedIndex = entry?.index ?? -1;
    byId("about").textContent = (entry && this.#examples.get(entry)?.about) ?? "";
  }
}
