"""The reader's turn: a drill, played forward through the moves that the reader has made."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from tspkit.board.typed import typed_numbers
from tspkit.core.errors import InfeasibleError, Wrong, need
from tspkit.core.run import Run
from tspkit.core.steps import Step
from tspkit.drills.hungarian import rows_and_columns
from tspkit.drills.moves import Asking, Move
from tspkit.drills.tours import answer_step
from tspkit.views.tableau import places

Answer = tuple[str, ...]  # The tokens that were clicked, or the one text that was typed.


class Turn:
    """`move` is the question in hand, or None at the end. `answers` are those that led to it."""

    def __init__(self, run: Run, drill: Callable[[Run], Asking[str]], start: int = 0) -> None:
        self.run = run
        self.start = start  # The step of the method that the drill goes on from.
        self.remark = ""  # On how this turn differs from what the reader may expect.
        self.answers: list[Answer] = []
        self.before: Step | None = None  # The last question, with its answer pencilled in.
        self.move: Move | None = None
        self._moves = drill(run)
        self._advance(None)

    def _advance(self, value: Any) -> None:
        try:
            self.move = self._moves.send(value)
            while self.move.pick == "many" and not self.move.valid:  # There is nothing to click.
                self.move = self._moves.send([])
            step = self.move.step
        except StopIteration as end:
            self.move, step = None, answer_step(self.run, end.value)
        except InfeasibleError as proof:
            self.move, step = None, answer_step(self.run, str(proof))
        self.step = replace(step, problem=self.run.problem, table=self.run.table)

    def submit(self, answer: Answer) -> str:
        """Go on from a whole answer, and say why it is right. A wrong one raises Wrong."""
        move = self.move
        if move is None:
            raise Wrong("There is no question left.")
        if move.pick == "numbers":
            value = typed_numbers(" ".join(answer), count=len(move.valid))
        elif move.pick == "many":
            value = self.admitted(answer)
        else:
            need(len(answer) == 1 and answer[0] in move.options, "That is no answer here.")
            value = move.options[answer[0]]
        why = move.judge(value)
        self.before = self.shown(answer)
        self.answers.append(answer)
        self._advance(value)
        return why

    def admitted(self, tokens: Sequence[str]) -> list[Any]:
        """What these clicks have chosen, for a move that takes many. Each is judged in its turn."""
        assert self.move is not None
        chosen: list[Any] = []
        for token in tokens:
            need(token in self.move.options, "That is no answer here.")
            value = self.move.options[token]
            need(value not in chosen, "That is chosen already.", token)
            self.move.admit(chosen, value)
            chosen.append(value)
        return chosen

    def answer_for(self, value: Any) -> Answer:
        """What to click or type, to give this value as the answer to the move in hand."""
        assert self.move is not None
        if self.move.pick == "numbers":
            return (" ".join(map(str, value)),)
        options = self.move.options
        values = [value] if self.move.pick == "one" else value
        return tuple(next(token for token in options if options[token] == each) for each in values)

    def shown(self, chosen: Sequence[str] = ()) -> Step:
        """The move's step, with what has been chosen so far pencilled in."""
        move, step, tableau = self.move, self.step, self.step.tableau
        if not (move and move.pick == "many" and tableau):
            return step
        values = [move.options[token] for token in chosen]
        marks: dict[str, Any] = {}

        if move.mark in ("covered", "ticked"):  # The values are lines, such as ("row", 0).
            rows, columns = rows_and_columns(values)
            marks[f"{move.mark}_rows"] = rows
            marks[f"{move.mark}_columns"] = columns
            return replace(step, tableau=replace(tableau, **marks))

        # The values are cells of the whole matrix, but the tableau may omit some of its lines.
        kept_rows, kept_columns = places(tableau)
        new_marks = [(kept_rows.index(i), kept_columns.index(j)) for i, j in values]
        old_marks = getattr(tableau, move.mark)
        marks[move.mark] = [*old_marks, *new_marks]
        arcs = [*step.arcs, *values] if move.mark == "assigned" else step.arcs
        return replace(step, tableau=replace(tableau, **marks), arcs=arcs)
