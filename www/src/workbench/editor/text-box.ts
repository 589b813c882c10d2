import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import type { Extension } from "@codemirror/state";
import { EditorView, highlightSpecialChars, keymap, lineNumbers, tooltips } from "@codemirror/view";

/** Past this, the editor shows a file's beginning and does not edit it. The whole file still runs. */
export const MOST_EDITED_CHARACTERS = 20_000_000;
const SHOWN_CHARACTERS = 1_000_000;

export function shownPart(text: string): string {
  return text.length > MOST_EDITED_CHARACTERS ? text.slice(0, text.lastIndexOf("\n", SHOWN_CHARACTERS)) : text;
}

/** What both editors have: line numbers, undo, and Ctrl-Enter. Tab is left to move the focus. */
export function textBox(label: string, submit: () => unknown): Extension {
  const run = () => {
    submit();
    return true;
  };
  return [
    lineNumbers(),
    history(),
    highlightSpecialChars(),
    tooltips({ position: "fixed", parent: document.body }),
    keymap.of([{ key: "Mod-Enter", run }, ...defaultKeymap, ...historyKeymap]),
    EditorView.contentAttributes.of({ "aria-label": label, tabindex: "0" }),
  ];
}

export function replaceText(view: EditorView, text: string): void {
  view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert: text } });
}
