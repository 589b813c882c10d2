/** Marks each line as sent, planned or running, in the lines on screen only. */

import { RangeSetBuilder, StateEffect, StateField } from "@codemirror/state";
import { Decoration, EditorView } from "@codemirror/view";

/** The last line to have reached each stage, or 0. */
export interface LineProgress {
  running: number;
  planned: number;
  sent: number;
  pointed: number;
}

export const NO_PROGRESS: LineProgress = { running: 0, planned: 0, sent: 0, pointed: 0 };
export const setProgress = StateEffect.define<LineProgress>();

const field = StateField.define({
  create: () => NO_PROGRESS,
  update: (value, { effects }) => effects.findLast((effect) => effect.is(setProgress))?.value ?? value,
});

function stageOf(line: number, { running, planned, sent }: LineProgress): string {
  if (line === running) return "line-running";
  if (running > 0 && line > running && line <= planned) return "line-planned";
  return line > planned && line <= sent ? "line-sent" : "";
}

const marks = EditorView.decorations.of((view) => {
  const { doc } = view.state;
  const progress = view.state.field(field);
  const builder = new RangeSetBuilder<Decoration>();
  const last = doc.lineAt(view.viewport.to).number;
  for (let line = doc.lineAt(view.viewport.from).number; line <= last; line++) {
    const kind = `${stageOf(line, progress)}${line === progress.pointed ? " line-pointed" : ""}`;
    if (kind) builder.add(doc.line(line).from, doc.line(line).from, Decoration.line({ class: kind }));
  }
  return builder.finish();
});

export const progressMarks = [field, marks];
