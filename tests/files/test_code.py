"""Pasted code is read by a small grammar, and whatever lies outside it is refused."""

import math

import pytest

import tspkit
from tspkit.files.load import parse_table

pytestmark = pytest.mark.filterwarnings("error")
COSTS = [[math.inf, 1, 2], [3, math.inf, 4], [5, 6, math.inf]]
LISTS = "[[0, 1, 2], [3, 0, 4], [5, 6, 0]]"
BRACES = "{{0, 1, 2}, {3, 0, 4}, {5, 6, 0}}"
BY_ROWS, BY_COLUMNS = "c(0, 1, 2, 3, 0, 4, 5, 6, 0)", "c(0, 3, 5, 1, 0, 6, 2, 4, 0)"


def pmatrix(first_cost="1", before="", after=""):
    rows = rf"0 & {first_cost} & 2 \\ 3 & 0 & 4 \\ 5 & 6 & 0"
    return rf"{before}\begin{{pmatrix}} {rows} \end{{pmatrix}}{after}"


@pytest.mark.parametrize(
    "text",
    [
        f"import numpy as np\nd = np.array({LISTS}, dtype=float)\nprint(d)",
        f"d = torch.tensor({LISTS})  # km * 10",
        f'def model():\n    data = {{}}\n    data["distance_matrix"] = {LISTS}\n    data["depot"] = 0\n',
        f"const d = {LISTS}; // minutes",
        f"static final long[][] D = new long[][] {BRACES};",
        "double[][] d = {new double[] {0, 1, 2}, new double[] {3, 0, 4}, new double[] {5, 6, 0}};",
        f"const std::vector<std::vector<int>> d{BRACES};",
        f"int d[3][3] = {BRACES};\nint n = 3;",
        f"tensor({LISTS}, device='cuda:0')",
        f"export const d = {LISTS} as const;",
        f"d = {LISTS}, n = 3",
        f"d = {LISTS} -- km",
        "d = Float64[0 1 2; 3 0 4; 5 6 0]",
        f"d := [][]int{BRACES}",
        "let d = vec![vec![0, 1, 2], vec![3, 0, 4], vec![5, 6, 0]];",
        "D = [0 1 2; 3 0 4; 5 6 0];",
        f"matrix({BY_COLUMNS}, ncol = 3)",
        f"matrix({BY_ROWS}, 3, 3, TRUE)",
        f"d <- matrix(byrow = T, nrow = 3, data = {BY_ROWS})",
        f"matrix({BY_COLUMNS}, nrow = 3, byrow = FALSE)",
        "rbind(c(0, 1, 2), c(3, 0, 4), c(5, 6, 0))",
        "cbind(c(0, 3, 5), c(1, 0, 6), c(2, 4, 0))",
        pmatrix(r"\mathbf{1}", before="$D = ", after="$."),
        pmatrix(r"1\phantom{0}"),
        pmatrix(r"\(1\)", before=r"\[\small\left(", after=r"\right)_{3 \times 3}\]"),
        pmatrix(before="The costs in Table 2\n", after="\nA tour is wanted."),
        pmatrix().replace("pmatrix", "pmatrix*").replace("*} 0", "*}[r] 0"),
        "List.of(List.of(0, 1, 2), List.of(3, 0, 4), List.of(5, 6, 0));",
        f"int[][] c = {BRACES}; // c(i, j)\nint s = 2 * c[0][1] + c.length;",
        f"cost = {LISTS}\nprint('cost = ', tsp(cost=cost))\ndef f():\n    cost = 0\n    cost += 1",
        f"d = np.array({LISTS})\nprint(d.shape, d[rows, columns].sum())",
        "M = 999\nd = [[M, 1, 2], [3, M, 4], [5, 6, M]]",
    ],
)
def test_what_only_makes_an_array_is_read(text):
    assert tspkit.parse(text).costs.tolist() == COSTS


@pytest.mark.parametrize("text", [f"print(tsp({LISTS}))", f"best = tsp({LISTS}, 0)"])
def test_a_call_of_ones_own_function_is_passed_over_aloud(text):
    with pytest.warns(UserWarning, match=r"tsp\(' was passed over"):
        assert tspkit.parse(text).costs.tolist() == COSTS


@pytest.mark.parametrize(
    ("text", "quoted"),
    [
        (f"np.array({LISTS}).T", ".T"),
        (f"np.array({LISTS}).transpose()", "transpose"),
        (f"np.transpose({LISTS})", "transpose"),
        (f"np.array({LISTS}) * 10", "* 10"),
        (f"d = 10 * np.array({LISTS})", "10 *"),
        (f"d = -np.array({LISTS})", "-np"),
        (f"np.array({LISTS}) // 2", "// 2"),
        (f"np.array({LISTS}) % 4", "% 4"),
        (f"np.array({LISTS})[::-1]", "[::-1]"),
        (f"np.sqrt({LISTS})", "sqrt"),
        (f"print(transpose({LISTS}))", "transpose"),
        ("np.array([[0, 1.5, 2], [3, 0, 4], [5, 6, 0]], dtype=int)", "cut off decimals"),
        (f"d = (np.array({LISTS})\n    + 1)", "+ 1"),
        (f"d = np.array({LISTS})\nd = d + d.T", "d = d + d.T"),
        (f"d = {LISTS}\nd[0][1] = 9", "d[0][1] = 9"),
        ("D = [0 1 2; 3 0 4; 5 6 0]';", "'"),
        ("D = [0 1 2; 3 0 4; 5 6 0] / 60;", "/ 60"),
        (f"t(matrix({BY_ROWS}, 3))", "t("),
        (f"matrix({BY_ROWS}, 3, byrow = flag)", "flag"),
        (f"matrix({BY_ROWS} * 2, 3)", "c(...)"),
        (f"matrix({BY_ROWS}, nrow = 2)", "do not fill"),
        ("[[0, 1/2, 2], [3, 0, 4], [5, 6, 0]]", "1/2"),
        (f"a = {LISTS}\nb = {LISTS}", "several tables"),
        (f"d = np.array({LISTS})\nd //= 2", "d //= 2"),
        (f"d = np.array({LISTS})\nd[d == 1] = 9", "d[d == 1] = 9"),
        (f"d: list[list[int]] = {LISTS}\nfor i in range(3): d[i][0] = 0", "d[i][0] = 0"),
        (f"int d[3][3] = {BRACES};\nd[0][1]++;", "d[0][1]++"),
        (f"d = k * \\\n  {LISTS}", "k *"),
        (f"np.transpose(a={LISTS})", "transpose"),
        ("D = -[0 1 2; 3 0 4; 5 6 0]", "'-' stands before"),
        (f"np.array({LISTS}, dtype=bool)", "dtype=bool"),
        (f"matrix({BY_ROWS}, 3) %>% t()", "%>% t()"),
        (f"{BRACES} // Transpose", "Transpose"),
        (f"n <- 2\nmatrix({BY_ROWS}, nrow = n)", "do not fill"),
        ("M = 2\nd = [[0, 1, M], [3, 0, 4], [5, 6, 0]]", "sets it to 2"),
        ("[[0, 9 - 8, 2], [3, 0, 4], [5, 6, 0]]", "9 - 8"),
        (" [,1] [,2]\n[1,] 0 1\n[2,] 1 0\n" * 2, "several tables"),
        (pmatrix(r"1\quad8"), "1 8"),
        (pmatrix(r"\multicolumn{2}{c}{1}"), "multicolumn"),
        (pmatrix(before=r"\lambda"), "lambda"),
        (pmatrix(before="10^{3}"), "10^{3}"),
        (pmatrix(before=r"\Big(", after=r"\Big)^T"), "^T"),
        (pmatrix(after=r"\div 2"), "div 2"),
        (pmatrix(r"\frac{1}{2}"), r"frac{1}{2}"),
        (pmatrix("1^{2}"), "1^2"),
        (pmatrix(after="^T"), "^T"),
        (pmatrix(before="10 "), "10"),
        (pmatrix(before="D^T = "), "^T"),
        (pmatrix(before=r"D^{\top} = "), "top"),
        (pmatrix() + pmatrix(), "several tables"),
    ],
)
def test_what_could_change_the_numbers_is_refused(text, quoted):
    with pytest.raises(tspkit.InputError) as refusal:
        tspkit.parse(text)
    assert quoted in str(refusal.value)


@pytest.mark.parametrize(
    "later",
    ["cost = d.T", "cost = 10 * d", "d.reverse()", "C = d';", "t(d)", "e = [[0, 1], [1, 0]]"],
)
def test_a_later_line_that_may_make_another_matrix_is_warned_of(later):
    with pytest.warns(UserWarning, match="Row 2"):
        assert tspkit.parse(f"d = {LISTS}\n{later}").costs.tolist() == COSTS


def test_two_rows_of_a_printout_may_share_a_name():
    table = parse_table("    [,1] [,2]\nAnn 68 7\nAnn 45 72\n    [,3]\nAnn 31\nAnn 8")
    assert table.costs.tolist() == [[68, 7, 31], [45, 72, 8]]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (f"d = np.array({LISTS})\nnp.fill_diagonal(d, 9)", "fill_diagonal"),
        ("M = 7\nd = [[0, 1, M], [3, 0, 4], [5, 6, 0]]", "sets it to only 7"),
        ("int d[3][3] = {{0, 010, 2}, {3, 0, 4}, {5, 6, 0}};", "010 was read in base ten"),
    ],
)
def test_a_number_that_the_code_would_take_otherwise_is_warned_of(text, words):
    with pytest.warns(UserWarning, match=words):
        tspkit.parse(text)
