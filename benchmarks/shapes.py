"""Models of extreme shape at any size, written as .nl text directly: a modelling tool would take minutes."""

from collections.abc import Callable, Iterable, Sequence
from math import isqrt
from pathlib import Path
from typing import NamedTuple

import numpy as np


class Row(NamedTuple):
    """tree + sum of coefficient * variable. A variable that is only in the tree has the coefficient 0."""

    tree: str
    terms: dict[int, float]
    bounds: str = "4 0"


def write(
    path: Path,
    n_vars: int,
    rows: Sequence[Row],
    objective: Row,
    bounds: str = "3",
    defined: Sequence[str] = (),
) -> Path:
    """Everything is declared nonlinear, which the format allows. Every variable starts at 0.5."""
    columns = np.fromiter((col for row in rows for col in row.terms), dtype=np.int64)
    counts = np.cumsum(np.bincount(columns, minlength=n_vars))

    def linear(letter: str, outputs: Iterable[Row]) -> Iterable[str]:
        for index, (_, terms, _) in enumerate(outputs):
            entries = "".join(f"{col} {terms[col]}\n" for col in sorted(terms))
            yield f"{letter}{index} {len(terms)}\n{entries}" if terms else ""

    with path.open("w") as file:
        file.write(
            f"g3 1 1 0\n{n_vars} {len(rows)} 1 0 0\n{len(rows)} 1\n0 0\n{n_vars} {n_vars} {n_vars}\n0 0 0 1\n"
            f"0 0 0 0 0\n{len(columns)} {len(objective.terms)}\n0 0\n{len(defined)} 0 0 0 0\n"
        )
        file.writelines(f"V{n_vars + index} 0 0\n{tree}" for index, tree in enumerate(defined))
        file.writelines(f"C{index}\n{row.tree}" for index, row in enumerate(rows))
        file.write(f"O0 0\n{objective.tree}x{n_vars}\n")
        file.writelines(f"{col} 0.5\n" for col in range(n_vars))
        file.write("r\n" + "".join(row.bounds + "\n" for row in rows) if rows else "")
        file.write("b\n" + f"{bounds}\n" * n_vars + f"k{n_vars - 1}\n")
        file.writelines(f"{count}\n" for count in counts[:-1].tolist())
        file.writelines(linear("J", rows))
        file.writelines(linear("G", [objective]))
    return path


def _squares(cols: Sequence[int]) -> Row:
    """The sum of (x - 0.3)^2."""
    trees = "".join(f"o5\no0\nv{col}\nn-0.3\nn2\n" for col in cols)
    return Row(f"o54\n{len(cols) + 2}\nn0\nn0\n{trees}", dict.fromkeys(cols, 0))


def grid(path: Path, size: int) -> Path:
    """A heat equation: a temperature u, its copy c and a source s = sin(c) at each point of a square."""
    side = isqrt(size // 3)
    points, rows = side * side, []
    for u in range(points):
        copy, source = points + u, 2 * points + u
        rows += [Row("n0\n", {u: 2, copy: -1}), Row(f"o41\nv{copy}\n", {copy: 0, source: -1})]
        if side <= u < points - side and 0 < u % side < side - 1:
            rows.append(Row("n0\n", {u: 4, u - 1: -1, u + 1: -1, u - side: -1, u + side: -1, source: 0.01}))
    return write(path, 3 * points, rows, _squares(range(points)))


def controlled_chain(path: Path, size: int) -> Path:
    """x[k+1] = sin(x[k]) + u[k], with every variable in the objective."""
    links = size // 2
    rows = [Row(f"o41\nv{k}\n", {k: 0, k + 1: -1, links + 1 + k: 1}) for k in range(links)]
    return write(path, 2 * links + 1, rows, _squares(range(2 * links + 1)))


def nonlinear_chain(path: Path, size: int, bounds: str = "3") -> Path:
    """x[k+1] = sin(x[k]) + 0.01; only the end is in the objective."""
    rows = [Row(f"o41\nv{k}\n", {k: 0, k + 1: -1}, "4 -0.01") for k in range(size)]
    return write(path, size + 1, rows, _squares([0, size]), bounds)


def bounded_chain(path: Path, size: int) -> Path:
    """The same with bounds, so that every eliminated link leaves a row."""
    return nonlinear_chain(path, size, "0 0.1 0.9")


def overspecified_chain(path: Path, size: int) -> Path:
    """x[k+1]^3 = sin(x[k]) with both ends given, so that every row is in the overdetermined part."""
    rows = [Row(f"o1\no41\nv{k}\no5\nv{k + 1}\nn3\n", {k: 0, k + 1: 0}) for k in range(size)]
    ends = [Row(f"o41\nv{k}\n", {k: 0}, "4 0.5") for k in (0, size)]
    return write(path, size + 1, rows + ends, _squares([0]))


def copy_chain(path: Path, size: int) -> Path:
    """x[k+1] = x[k], all bounded and all in the objective."""
    return write(
        path,
        size + 1,
        [Row("n0\n", {k: 1, k + 1: -1}) for k in range(size)],
        _squares(range(size + 1)),
        "0 0 1",
    )


def running_sum(path: Path, size: int) -> Path:
    """s[k+1] = s[k] + u[k], all bounded."""
    links = size // 2
    rows = [Row("n0\n", {k: 1, k + 1: -1, links + 1 + k: 1}) for k in range(links)]
    return write(path, 2 * links + 1, rows, _squares(range(2 * links + 1)), "0 -1 1")


def fixed_chain(path: Path, size: int) -> Path:
    """x[0] = 2 and x[k] * x[k+1] = 1: each value makes the next row linear."""
    rows = [Row(f"o2\nv{k}\nv{k + 1}\n", {k: 0, k + 1: 0}, "4 1") for k in range(size)]
    return write(path, size + 1, [*rows, Row("n0\n", {0: 1}, "4 2")], _squares([size]))


def doubling_chain(path: Path, size: int) -> Path:
    """x[k+1] = sin(x[k]) * cos(x[k]): written out, each link doubles the expression."""
    rows = [Row(f"o2\no41\nv{k}\no46\nv{k}\n", {k: 0, k + 1: -1}) for k in range(size)]
    return write(path, size + 1, rows, _squares([0, size]))


def defined_chain(path: Path, size: int) -> Path:
    """Defined variables d[k+1] = d[k] + sin(d[k]) / 1e6: flattened, link k has k terms."""
    defined = [f"o0\nv{1 + k}\no2\nn1e-6\no41\nv{1 + k}\n" for k in range(size)]
    return write(path, 2, [Row(f"o0\nv{1 + size}\nn0\n", {0: -1, 1: 0})], _squares([0]), defined=defined)


def deep_expression(path: Path, size: int) -> Path:
    """y = sin(sin(...(x)))."""
    return write(path, 2, [Row("o41\n" * size + "v0\n", {0: 0, 1: -1})], _squares([0, 1]))


def deep_sum(path: Path, size: int) -> Path:
    """y = x[0] + (x[1] + (...)), as nested additions."""
    tree = "".join(f"o0\nv{k}\n" for k in range(size)) + "n0\n"
    return write(
        path, size + 1, [Row(tree, dict.fromkeys(range(size), 0) | {size: -1})], _squares(range(size + 1))
    )


def long_row(path: Path, size: int) -> Path:
    """One row over all x, and x[k] = 2 * y[k]."""
    rows = [Row("n0\n", {k: 1, size + k: -2}) for k in range(size)]
    return write(
        path, 2 * size, [Row("n0\n", dict.fromkeys(range(size), 1), "4 1"), *rows], _squares(range(2 * size))
    )


def common_variable(path: Path, size: int) -> Path:
    """y[k] = t + sin(x[k]), where t is in every row and has a definition of its own."""
    t = 2 * size
    rows = [Row(f"o41\nv{k}\n", {k: 0, size + k: -1, t: 1}) for k in range(size)]
    return write(
        path, t + 1, [*rows, Row("n0\n", dict.fromkeys(range(size), 1) | {t: -1})], _squares(range(t + 1))
    )


def network(path: Path, size: int) -> Path:
    """Flows of least cost on pipes in a tree, where one node in ten has a second pipe, to a near relative."""
    nodes = size * 10 // 21
    pipes = [(node // 2, node) for node in range(1, nodes)] + [
        (node - 1, node) for node in range(9, nodes, 10)
    ]
    balances: list[dict[int, float]] = [{node: 1} for node in range(nodes)]  # each begins with a supply
    for flow, (source, target) in enumerate(pipes, nodes):
        balances[source][flow], balances[target][flow] = -1, 1
    rows = [
        Row(f"o2\nn-0.1\no5\nv{node}\nn2\n", terms, f"4 {node % 3}") for node, terms in enumerate(balances)
    ]
    return write(path, nodes + len(pipes), rows, _squares(range(nodes + len(pipes))), "0 -3 3")


SHAPES: dict[str, Callable[[Path, int], Path]] = {
    shape.__name__: shape
    for shape in (
        *(grid, controlled_chain, nonlinear_chain, bounded_chain, copy_chain, running_sum, fixed_chain),
        *(doubling_chain, defined_chain, deep_expression, deep_sum, long_row, common_variable),
    )
}
