/** The editor: CodeMirror, with completion of the plan language and a mark for a mistake. */

import {
  autocompletion,
  closeCompletion,
  completeFromList,
  ifNotIn,
  selectedCompletion,
} from "npm:@codemirror/autocomplete@^6.20.4";
import { defaultKeymap, history, historyKeymap } from "npm:@codemirror/commands@^6.11.2";
import { javascriptLanguage, localCompletionSource } from "npm:@codemirror/lang-javascript@^6.2.5";
import { bracketMatching, syntaxHighlighting } from "npm:@codemirror/language@^6.13.1";
import { setDiagnostics } from "npm:@codemirror/lint@^6.9.8";
import { EditorState, type Extension, Prec } from "npm:@codemirror/state@^6.7.6";
import {
  EditorView,
  highlightSpecialChars,
  keymap,
  lineNumbers,
  placeholder,
} from "npm:@codemirror/view@^6.44.3";
import { classHighlighter } from "npm:@lezer/highlight@^1.2.5";
import type { Mistake } from "./messages.ts";
import { NAMES } from "./names.ts";

const planNames = ifNotIn(
  ["String", "TemplateString", "LineComment", "BlockComment", "PropertyName", "VariableDefinition"],
  completeFromList(
    Object.entries(NAMES).map(([label, [parameters, info]]) => ({
      label,
      detail: `(${parameters})`,
      info,
    })),
  ),
);

/** Closes the list of names if its choice is typed in full, so that Enter goes on to break the line. */
function closeIfComplete(view: EditorView): false {
  const { state } = view;
  const word = state.wordAt(state.selection.main.head);
  const typed = word && state.sliceDoc(word.from, word.to);
  if (typed === selectedCompletion(state)?.label) closeCompletion(view);
  return false;
}

const SETUP: Extension = [
  javascriptLanguage,
  syntaxHighlighting(classHighlighter),
  bracketMatching(),
  highlightSpecialChars(),
  lineNumbers(),
  history(),
  Prec.highest(keymap.of([{ key: "Enter", run: closeIfComplete }])),
  autocompletion({ override: [planNames, localCompletionSource], icons: false }),
  // Tab is left alone, so that it moves on through the page.
  keymap.of([...defaultKeymap, ...historyKeymap]),
  placeholder("cooleyTukey(2, 4)"),
  EditorView.lineWrapping,
  EditorView.contentAttributes.of({
    "id": "code",
    "aria-labelledby": "code-label",
    "aria-describedby": "code-hint message",
  }),
];

export class Editor {
  readonly #view: EditorView;
  readonly #extensions: Extension;

  /** `onEdit` hears of the user's changes only. */
  constructor(parent: HTMLElement, onEdit: () => void) {
    this.#extensions = [
      SETUP,
      EditorView.updateListener.of(({ docChanged }) => docChanged && onEdit()),
    ];
    this.#view = new EditorView({ parent, extensions: this.#extensions });
  }

  get text(): string {
    return this.#view.state.doc.toString();
  }

  /** Starts afresh, so that Undo cannot bring back a link's code that was never allowed to run. */
  set text(doc: string) {
    this.#view.setState(EditorState.create({ doc, extensions: this.#extensions }));
  }

  focus(): void {
    this.#view.focus();
  }

  /** Underlines the place of a mistake. With no mistake or no place, it takes the mark away. */
  mark(mistake?: Mistake): void {
    const marks = mistake?.place
      ? [{ ...mistake.place, message: mistake.message, severity: "error" as const }]
      : [];
    this.#view.dispatch(setDiagnostics(this.#view.state, marks));
    this.#view.contentDOM.ariaInvalid = `${mistake !== undefined}`;
  }

  /** A position in words, for those who cannot see the mark. */
  describe(at: number): string {
    const { number, from } = this.#view.state.doc.lineAt(at);
    return `Line ${number}, column ${at - from + 1}`;
  }
}
