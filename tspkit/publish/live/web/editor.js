// An editor for Python, by CodeMirror.
import { defaultKeymap, history, historyKeymap, indentLess, indentMore, indentWithTab } from "@codemirror/commands";
import { python } from "@codemirror/lang-python";
import { bracketMatching, indentOnInput, indentUnit, syntaxHighlighting } from "@codemirror/language";
import { StateEffect, StateField } from "@codemirror/state";
import { Decoration, EditorView, keymap, lineNumbers } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";

// The line at which the last run went wrong stays marked until the code is changed.
const markAt = StateEffect.define();
const faultyLine = StateField.define({
  create: () => Decoration.none,
  update(marks, change) {
    const effect = change.effects.find((each) => each.is(markAt));
    if (!effect) return change.docChanged ? Decoration.none : marks;
    if (effect.value === null) return Decoration.none;
    return Decoration.set([Decoration.line({ class: "live-faulty" }).range(effect.value)]);
  },
  provide: (field) => EditorView.decorations.from(field),
});

export class Editor {
  constructor(parent, text, { label, onChange, onRun }) {
    const run = () => {
      onRun();
      return true;
    };
    const keys = [{ key: "Shift-Enter", run }, { key: "Mod-Enter", run }, indentWithTab, ...defaultKeymap, ...historyKeymap];
    const extensions = [
      python(), indentUnit.of("    "), indentOnInput(), bracketMatching(), syntaxHighlighting(classHighlighter),
      lineNumbers(), history(), keymap.of(keys), faultyLine, EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": label }),
      EditorView.updateListener.of((update) => update.docChanged && onChange(update.state.doc.toString())),
    ];
    this.view = new EditorView({ parent, doc: text, extensions });
    // The book's own shortcuts must not hear what is typed.
    this.view.dom.addEventListener("keydown", (event) => event.stopPropagation());
  }

  // Ctrl-Z undoes this too.
  replace(text) {
    this.view.dispatch({ changes: { from: 0, to: this.view.state.doc.length, insert: text } });
  }

  // A line's number, or null for none.
  mark(number) {
    const { doc } = this.view.state;
    this.view.dispatch({ effects: markAt.of(number && number <= doc.lines ? doc.line(number).from : null) });
  }

  // A phone's keyboard has no Tab.
  indent(inwards) {
    (inwards ? indentMore : indentLess)(this.view);
  }
}
