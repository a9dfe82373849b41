import { javascript } from "@codemirror/lang-javascript";
import { json } from "@codemirror/lang-json";
import { type Diagnostic, lintGutter, setDiagnostics } from "@codemirror/lint";
import { EditorState, type Text } from "@codemirror/state";
import { oneDark } from "@codemirror/theme-one-dark";
import { EditorView } from "@codemirror/view";
import { basicSetup } from "codemirror";
import type { Problem } from "../protocol.js";

const theme = EditorView.theme({
  "&": { height: "100%", fontSize: "13px", backgroundColor: "transparent" },
  "&.cm-focused": { outline: "none" },
  ".cm-scroller": { fontFamily: "var(--mono)", lineHeight: "1.5" },
  ".cm-gutters": { backgroundColor: "var(--well)", color: "#8892a6" },
  ".cm-activeLineGutter, .cm-activeLine": { backgroundColor: "#ffffff08" },
  ".cm-line:has(.cm-lintRange-error, .cm-lintPoint-error)": { backgroundColor: "#ff808022" },
  "@media (pointer: coarse)": { "&": { fontSize: "16px" } },
});

/** Underlines from a problem's column to the end of its line. */
function diagnosticOf(doc: Text, { severity, message, line = 1, column = 1 }: Problem): Diagnostic {
  const { from, to } = doc.line(Math.min(Math.max(line, 1), doc.lines));
  const start = from + Math.max(column - 1, 0);
  return { severity, message, from: start < to ? start : from, to };
}

/** CodeMirror, in a shadow tree: there it needs no `<style>` element, which the page's policy forbids. */
export class CodeView {
  private readonly view: EditorView;
  private marked = "";

  constructor(
    frame: HTMLElement,
    private readonly onEdit: (text: string) => void,
  ) {
    const root = frame.attachShadow({ mode: "open" });
    this.view = new EditorView({ root, parent: root });
  }

  show(file: string, text: string): void {
    const extensions = [
      theme,
      oneDark,
      lintGutter(),
      basicSetup,
      EditorView.lineWrapping,
      /\.json$/i.test(file)
        ? json()
        : javascript({ typescript: /\.tsx?$/i.test(file), jsx: /x$/i.test(file) }),
      EditorView.contentAttributes.of({ "aria-label": `Code of ${file}`, tabindex: "0" }),
      EditorView.updateListener.of(({ docChanged, state }) => {
        if (!docChanged) return;
        this.marked = "";
        this.onEdit(state.doc.toString());
      }),
    ];
    this.view.setState(EditorState.create({ doc: text, extensions }));
    this.marked = "";
  }

  mark(problems: readonly Problem[]): void {
    const { view } = this;
    if (this.marked === JSON.stringify(problems)) return;
    this.marked = JSON.stringify(problems);
    const diagnostics = problems.map((problem) => diagnosticOf(view.state.doc, problem));
    view.dispatch(setDiagnostics(view.state, diagnostics));
  }

  focus(): void {
    this.view.focus();
  }
}
