"""The opening that most methods share: make the matrix square, and reduce it."""

from tspkit.core.costs import Matrix, exact_copy
from tspkit.core.reduction import balanced, reduce_columns, reduce_rows, regrets
from tspkit.core.run import Run, Steps
from tspkit.core.steps import Step
from tspkit.core.text import number


def square_costs(run: Run) -> Steps[Matrix]:
    """Return a square copy of the costs to minimise, with profits turned into regrets."""
    matrix = exact_copy(run.costs)
    yield from run.tell(started, matrix)
    if run.maximize:
        matrix = regrets(matrix)
        yield from run.tell(turned_into_regrets, matrix)
    rows, columns = matrix.shape
    if rows != columns:
        matrix = balanced(matrix)
        yield from run.tell(dummies_added, matrix)
    return matrix


def reduce(run: Run, matrix: Matrix, name: str = "Reduce") -> Steps[Matrix]:
    """Subtract each row's minimum from the row, and then each column's from the column.

    The two steps are called `name` followed by "rows" and "columns".
    """
    matrix, minima = reduce_rows(matrix)
    yield from run.tell(rows_reduced, name, matrix, minima)
    matrix, minima = reduce_columns(matrix)
    yield from run.tell(columns_reduced, name, matrix, minima)
    return matrix


# Narration


def started(run: Run, matrix: Matrix) -> Step:
    rows, columns = matrix.shape
    if rows == columns:
        text = "Choose one cell in each row and each column."
    elif rows < columns:
        text = "Choose one cell in each row, and no two in the same column."
    else:
        text = "Choose one cell in each column, and no two in the same row."
    return run.step("Start", text, matrix, kind="start")


def turned_into_regrets(run: Run, matrix: Matrix) -> Step:
    text = "Subtract every entry from the largest: the least regret is the most profit."
    return run.step("Maximise", text, matrix, kind="maximise")


def dummies_added(run: Run, matrix: Matrix) -> Step:
    text = "Make the matrix square with dummies that cost 0. A dummy's partner stays idle."
    return run.step("Balance", text, matrix, kind="balance")


def rows_reduced(run: Run, name: str, matrix: Matrix, minima: list[float]) -> Step:
    text = (
        f"Subtract each row's minimum from the row, {number(sum(minima))} in all. "
        "Every assignment uses each row once, so all of them change by the same amount."
    )
    return run.step(
        f"{name} rows",
        text,
        matrix,
        kind="reduce rows",
        row_scores={"less": minima},
        data={"minima": minima},
    )


def columns_reduced(run: Run, name: str, matrix: Matrix, minima: list[float]) -> Step:
    text = (
        f"Subtract each column's minimum from the column, {number(sum(minima))} in all. "
        "That puts a zero in any column that had none."
    )
    return run.step(
        f"{name} columns",
        text,
        matrix,
        kind="reduce columns",
        column_scores={"less": minima},
        data={"minima": minima},
    )
