/** The editor, with findings at their lines. */

import { HighlightStyle, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { verilog } from "@codemirror/legacy-modes/mode/verilog";
import { type Diagnostic, lintGutter, setDiagnostics } from "@codemirror/lint";
import { EditorState } from "@codemirror/state";
import { tags } from "@lezer/highlight";
import { EditorView, basicSetup } from "codemirror";
import type { Remark } from "./protocol";

const colours = HighlightStyle.define([
  { tag: tags.keyword, color: "var(--keyword)" },
  { tag: [tags.number, tags.string], color: "var(--literal)" },
  { tag: tags.comment, color: "var(--faint)" },
  { tag: [tags.meta, tags.definition(tags.variableName)], color: "var(--accent)" },
]);

export class Editor {
  private readonly view: EditorView;
  /** Each file keeps its history and its cursor. */
  private readonly states = new Map<string, EditorState>();
  private file = "";
  private remarks: Remark[] = [];

  constructor(
    parent: Element,
    private readonly edited: (file: string, text: string) => void,
  ) {
    this.view = new EditorView({ parent });
  }

  open(file: string, text: string): void {
    this.states.set(this.file, this.view.state);
    this.file = file;
    const extensions = [
      basicSetup,
      lintGutter(),
      StreamLanguage.define(verilog),
      syntaxHighlighting(colours),
      EditorView.contentAttributes.of({ "aria-label": file }),
      EditorView.updateListener.of((it) => it.docChanged && this.edited(file, it.state.doc.toString())),
    ];
    this.view.setState(this.states.get(file) ?? EditorState.create({ doc: text, extensions }));
    this.remark(this.remarks);
  }

  remark(remarks: Remark[]): void {
    this.remarks = remarks;
    const { doc } = this.view.state;
    const here = remarks.filter((it) => it.file === this.file && it.line >= 1 && it.line <= doc.lines);
    const diagnostics = here.map(({ line, message, is_error }): Diagnostic => {
      const { from, to, text } = doc.line(line);
      return { from: from + text.length - text.trimStart().length, to, message, severity: is_error ? "error" : "warning" };
    });
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics));
  }

  goTo(line: number): void {
    const anchor = this.view.state.doc.line(Math.max(1, Math.min(line, this.view.state.doc.lines))).from;
    this.view.dispatch({ selection: { anchor }, effects: EditorView.scrollIntoView(anchor, { y: "center" }) });
    this.view.focus();
  }
}
