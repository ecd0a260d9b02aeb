"""The reader's turn: clicks become answers to a drill's moves, which Python judges."""

import re
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from typing import Any

from tspkit.core.errors import InfeasibleError
from tspkit.core.problem import Problem
from tspkit.core.run import Run
from tspkit.core.steps import Step
from tspkit.core.table import Table
from tspkit.core.text import listing
from tspkit.drills.moves import Asking, Move, Wrong, need
from tspkit.drills.tours import answer_step
from tspkit.views.board.controls import button
from tspkit.views.board.panes import Look, panes
from tspkit.views.sentences import say, sentence
from tspkit.views.svg import tag
from tspkit.views.tableau import places

THINGS = {"cell": "a cell", "row": "the edge of a row", "column": "the edge of a column"}
THINGS |= {"city": "a city", "loop": "a loop", "node": "a subset in the tree", "button": "a button"}


class Turn:
    """`move` is the question in hand, or None at the end. Undo replays the drill from its start."""

    def __init__(
        self, problem: Problem | Table, drill: Callable[[Run], Asking[str]], maximize: bool = False
    ) -> None:
        self.problem, self._drill, self._maximize = problem, drill, maximize
        self._answers: list[Any] = []  # The reader's numbers, or the tokens that were clicked.
        self._replay()

    def _replay(self) -> None:
        self.run = Run(self.problem, maximize=self._maximize)
        self._moves = self._drill(self.run)
        self.before: Step | None = None
        self._advance(None)
        for answer in self._answers:
            self._advance(self._value(answer))
        self.said = ""

    def _advance(self, answer: Any) -> None:
        self.move: Move | None = None
        self.note: dict[str, str] | None = None
        self._clicks: list[list[Any]] = []
        try:
            self.move = self._moves.send(answer)
            self.step, self.chosen = self.move.step, list(self.move.given)
        except StopIteration as end:
            self.step = answer_step(self.run, end.value)
        except InfeasibleError as proof:
            self.step = answer_step(self.run, str(proof))
        self.step = replace(self.step, problem=self.run.problem, table=self.run.table)

    def _value(self, answer: Any) -> Any:
        assert self.move is not None
        if self.move.pick == "numbers":
            return answer
        return (
            self.move.options[answer]
            if self.move.pick == "one"
            else [self.move.options[x] for x in answer]
        )

    def tokens(self, answer: Any) -> list[str]:
        """What to click for an answer to the move in hand."""
        assert self.move is not None
        values, options = [answer] if self.move.pick == "one" else answer, self.move.options
        return [next(pick for pick in options if options[pick] == value) for value in values]

    def submit(self, answer: Any, at: str = "") -> bool:
        """Judge a whole answer, and go on from it if it is right."""
        if (move := self.move) is None:
            return False
        try:
            for k, value in enumerate(answer if move.pick == "many" else ()):
                move.admit(answer[:k], value)
            why = move.judge(answer)
        except Wrong as fault:
            return self._refuse(fault, at)
        picks = answer if move.pick == "numbers" else self.tokens(answer)
        self._answers.append(picks[0] if move.pick == "one" else picks)
        self.before, self.said = self.shown(), f"✓ {why}"
        self._advance(answer)
        return True

    def _refuse(self, fault: Wrong, at: str) -> bool:
        self.note, self.said = {"at": fault.at or at, "text": str(fault)}, ""
        return False

    def perform(self, act: str, value: Any) -> None:
        if act == "pick":
            self.click(value)
        elif act == "done":
            self.done(value or "")
        elif action := {
            "hint": self.hint,
            "show": self.show_me,
            "undo": self.undo,
            "restart": self.restart,
        }.get(act):
            action()

    def click(self, picks: list[str]) -> None:
        """`picks` are the tokens of all that lies under the pointer, topmost first."""
        if (move := self.move) is None:
            return
        try:
            need(move.pick != "numbers", "Type your answer, or use the number keys.")
            pick = next((pick for pick in picks if pick in move.options), "")
            kinds = dict.fromkeys(THINGS[pick.partition(":")[0]] for pick in move.options)
            need(
                pick, f"That is no answer here. Click {' or '.join(kinds)} that the question names."
            )
            if move.pick == "one":
                self.submit(move.options[pick], pick)
                return
            if (value := move.options[pick]) not in self.chosen:
                move.admit(self.chosen, value)
        except Wrong as fault:
            self._refuse(fault, picks[0])
            return
        self._clicks.append(self.chosen)
        self.chosen = (
            [x for x in self.chosen if x != value]
            if value in self.chosen
            else [*self.chosen, value]
        )
        self.note = None
        if len(self.chosen) == move.full:
            self.submit(self.chosen, pick)

    def done(self, typed: str = "") -> None:
        if self.move and self.move.pick != "one":
            try:
                self.submit(_numbers(typed) if self.move.pick == "numbers" else self.chosen)
            except Wrong as fault:
                self._refuse(fault, "")

    def hint(self) -> None:
        if self.move:
            self.note, self.said = None, f"Hint: {self.move.hint}"

    def show_me(self) -> None:
        if move := self.move:
            self.chosen = move.valid if move.pick == "many" else []
            self.submit(move.valid)
            typed = (
                f"One answer is {listing(move.valid)}. "
                if move.pick == "numbers" and move.valid[1:]
                else ""
            )
            self.said = typed + self.said.removeprefix("✓ ")

    def undo(self) -> None:
        if self._clicks:
            self.chosen, self.note = self._clicks.pop(), None
        else:
            self.restart(len(self._answers) - 1)

    def restart(self, keep: int = 0) -> None:
        del self._answers[max(0, keep) :]
        self._replay()

    def shown(self) -> Step:
        """The move's step, with what has been chosen so far pencilled in."""
        step, tableau = self.step, self.step.tableau
        if not (self.move and self.move.pick == "many" and tableau):
            return step
        if "row:0" in self.move.options:
            lines: dict[str, Any] = {
                f"covered_{x}s": [k for y, k in self.chosen if y == x] for x in ("row", "column")
            }
            return replace(step, tableau=replace(tableau, **lines))
        (rows, columns), mark = places(tableau), self.move.mark
        cells = [
            *getattr(tableau, mark),
            *((rows.index(i), columns.index(j)) for i, j in self.chosen),
        ]
        marks: dict[str, Any] = {mark: cells}
        arcs = [*step.arcs, *self.chosen] if mark == "assigned" else step.arcs
        return replace(step, tableau=replace(tableau, **marks), arcs=arcs)

    def frame(self, circle: bool, more_tools: str) -> dict[str, Any]:
        move, step = self.move, self.shown()
        options = move.options if move else {}
        answers = [
            button(x.removeprefix("button:"), "pick", x) for x in options if x.startswith("button:")
        ]
        if move and move.pick == "many" and "Done" in step.text:
            answers.append(button("Done", "done", class_="tb-main"))
        tools = [
            *answers,
            button("Hint", "hint", disabled=not move),
            button("Show me", "show", disabled=not move),
            button("Undo", "undo", disabled=not (self._answers or self._clicks)),
            button("Start again", "restart", disabled=not self._answers),
        ]
        look = Look(
            circle,
            self.before if move else None,
            options,
            side=KEYPAD * bool(move and move.pick == "numbers"),
        )
        return {
            "words": say(self.said, "tb-said") + sentence(step),
            "panes": panes(step, look),
            "tools": "".join(tools) + more_tools,
            "note": self.note,
            "question": len(self._answers),
        }


KEYPAD = "".join(
    [
        say("Your answer", "tb-caption"),
        tag(
            "input",
            aria_label="Your answer",
            class_="tb-field",
            data_enter="done",
            autocomplete="off",
        ),
        tag(
            "div",
            *(button(key, "key", key) for key in "789/456.123−0"),
            button("space", "key", " "),
            button("⌫", "key", "⌫", aria_label="Rub out"),
            button("Check", "done", class_="tb-main", data_field=True),
            class_="tb-keys",
        ),
    ]
)


def _numbers(text: str) -> list[Fraction]:
    words = re.split(r"[\s,;]+", text.replace("−", "-").strip(" ,;"))
    for word in words:
        need(
            re.fullmatch(r"[+-]?(\d{0,15}\.?\d{1,20}|\d{1,40}/[1-9]\d{0,39})", word),
            f"{word[:40]!r} is not a number. Type a number such as 3, 2.5 or 5/2.",
        )
    return list(map(Fraction, words))
