/// <reference lib="dom" />

/** Short ways to find and make elements. */

export const byId = <E extends HTMLElement>(id: string): E => document.getElementById(id) as E;

export function create<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  properties: Partial<HTMLElementTagNameMap[K]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[K] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/** Takes away the notice that a page shows until its script runs. */
export const markStarted = (): void => byId("unstarted").remove();
