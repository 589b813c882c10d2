import { type Diagnostic as Squiggle, setDiagnostics } from "@codemirror/lint";
import type { Text } from "@codemirror/state";
import type { EditorView } from "@codemirror/view";
import type { Diagnostic } from "../../shim/types";
import { headline } from "../../views/explain";

function squiggles(diagnostics: Diagnostic[], doc: Text): Squiggle[] {
  return diagnostics
    .filter(({ line }) => line >= 1 && line <= doc.lines)
    .map((diagnostic) => {
      const line = doc.line(diagnostic.line);
      // The firmware counts characters; the editor counts UTF-16 units.
      const at = (column: number) => line.from + [...line.text].slice(0, column).join("").length;
      const { columns, severity, help } = diagnostic;
      return { from: at(columns.start), to: at(columns.end), severity, message: `${headline(diagnostic)}\n${help}` };
    });
}

export function underline(view: EditorView, diagnostics: Diagnostic[]): void {
  view.dispatch(setDiagnostics(view.state, squiggles(diagnostics, view.state.doc)));
}
