"""Order a Builder's rows and columns and write them out.

A file is assembled as items: tuples of a key (a letter, a type digit or "") and fields, whose Python
types decide their encoding.
"""

import random
import struct
from collections import Counter
from itertools import accumulate
from math import inf
from pathlib import Path
from typing import NamedTuple

import numpy as np

from .algebra import Expr, split, total, variable_names, walk
from .model import SUFFIX_KINDS
from .operators import OPERATORS, PIECEWISE

BOTH, ROWS, OBJECTIVES, LINEAR = range(4)


class Layout(NamedTuple):
    """The index in the file of each name. Logical rows are numbered after the other rows."""

    cols: dict[str, int]
    rows: dict[str, int]

    def vector(self, point):
        """Values by variable name as an array in the file's order."""
        return np.array([point[name] for name in self.cols], dtype=float)


class Parts(NamedTuple):
    """An expression as tree + linear + shift."""

    tree: Expr
    linear: dict[str, float]
    shift: float

    @property
    def nonlinear(self):
        return self.tree.kind != "n"

    def pattern(self):
        return dict.fromkeys(variable_names(self.tree), 0.0) | self.linear


def write_model(builder, path, shuffle, names, binary, inline, linear_in_tree):
    path = Path(path)
    file = _File(builder, shuffle, inline, linear_in_tree)
    body = b"".join(_encode_binary(item, binary) if binary else _encode_text(item) for item in file.items())
    path.write_bytes(file.header(names, binary).encode() + body)
    if names:
        path.with_suffix(".col").write_text("".join(f"{name}\n" for name in file.col_of), encoding="utf-8")
        path.with_suffix(".row").write_text("".join(f"{name}\n" for name in file.row_names), encoding="utf-8")
    return Layout(file.col_of, file.row_of)


def _encode_text(item):
    key, *fields = item
    if key == "h":
        return f"h{len(fields[0].encode())}:{fields[0]}\n".encode()
    gap = " " if key.isdigit() and fields else ""
    return f"{key}{gap}{' '.join(map(str, fields))}\n".encode()


def _encode_binary(item, order):
    key, *fields = item
    data = key.encode()
    for field in fields:
        if isinstance(field, str):
            data += struct.pack(order + "i", len(field.encode())) + field.encode()
        else:
            data += struct.pack(order + ("i" if isinstance(field, int) else "d"), field)
    return data


def _parts(expr, whole, shift_constant=False):
    if whole:
        return Parts(expr, {}, 0.0)
    offset, linear, others = split(expr)
    if shift_constant or offset == 0:
        return Parts(total(others), linear, offset)
    return Parts(total([*others, offset]), linear, 0.0)


def _numbered(names):
    return {name: index for index, name in enumerate(names)}


def _bounds_item(lower, upper):
    if lower == upper:
        return ("4", lower)
    if lower == -inf:
        return ("3",) if upper == inf else ("1", upper)
    return ("2", lower) if upper == inf else ("0", lower, upper)


def _segment(head, pairs):
    """A head followed by its pairs in ascending order; nothing if there are none."""
    return [head, *(("", *pair) for pair in sorted(pairs))] if pairs else []


class _File:
    def __init__(self, builder, shuffle, inline, whole):
        self.builder, self.inline = builder, inline
        generator = random.Random(shuffle)

        def arranged(table, key):
            names = list(table)
            if shuffle is not None:
                generator.shuffle(names)
            return sorted(names, key=key)

        rows = {name: _parts(row.expr, whole, row.partner is None) for name, row in builder.rows.items()}
        self.rows = {name: rows[name] for name in arranged(rows, lambda name: not rows[name].nonlinear)}
        # Objectives keep their order, because the first is the one that solvers take.
        self.objectives = {name: _parts(goal.expr, whole) for name, goal in builder.objectives.items()}
        self.definitions = {} if inline else {d: _parts(d.operands[0], whole) for d in builder.definitions}

        self.block_of = self._blocks()
        self.col_of = _numbered(arranged(builder.variables, self._column_class))
        self.row_of = _numbered([*self.rows, *builder.logicals])
        self.row_names = [*self.row_of, *self.objectives]
        self.defined_index = {d: len(self.col_of) + k for k, d in enumerate(self.definitions)}
        self.jacobian = [self._by_column(parts.pattern()) for parts in self.rows.values()]
        self.gradients = [self._by_column(parts.pattern()) for parts in self.objectives.values()]

    def _blocks(self):
        row_trees = [parts.tree for parts in self.rows.values()] + list(self.builder.logicals.values())
        in_rows = variable_names(total(row_trees))
        in_objectives = variable_names(total(parts.tree for parts in self.objectives.values()))
        in_rows |= variable_names(total(self.definitions)) - in_objectives
        blocks = dict.fromkeys(self.builder.variables, LINEAR)
        blocks |= dict.fromkeys(in_rows, ROWS) | dict.fromkeys(in_objectives, OBJECTIVES)
        return blocks | dict.fromkeys(in_rows & in_objectives, BOTH)

    def _column_class(self, name):
        """The block, then 0 for a continuous variable, 1 for a linear binary one, 2 for another integer."""
        block, variable = self.block_of[name], self.builder.variables[name]
        binary = block == LINEAR and (variable.lower, variable.upper) == (0, 1)
        return block, 0 if not variable.integer else 1 if binary else 2

    def _by_column(self, values):
        return [(self.col_of[name], float(value)) for name, value in values.items()]

    def _row_bounds(self, name):
        row, shift = self.builder.rows[name], self.rows[name].shift
        if row.partner is None:
            return _bounds_item(row.lower - shift, row.upper - shift)
        partner = self.builder.variables[row.partner]
        return ("5", (partner.lower > -inf) + 2 * (partner.upper < inf), self.col_of[row.partner] + 1)

    def _complementarity_counts(self):
        rows = {name: row for name, row in self.builder.rows.items() if row.partner is not None}
        nonlinear = sum(self.rows[name].nonlinear for name in rows)
        partners = [self.builder.variables[row.partner] for row in rows.values()]
        two_sided = sum(v.lower > -inf and v.upper < inf for v in partners)
        return [len(rows) - nonlinear, nonlinear, two_sided, sum(v.lower not in (0, -inf) for v in partners)]

    def header(self, names, binary):
        sizes = Counter(self.block_of.values())
        classes = Counter(map(self._column_class, self.col_of))
        kinds = Counter(self._row_bounds(name)[0] for name in self.rows)
        rows_end = sizes[BOTH] + sizes[ROWS]
        objectives_end = rows_end + sizes[OBJECTIVES] if sizes[OBJECTIVES] else sizes[BOTH]
        nonlinear_objectives = [k + 1 for k, parts in enumerate(self.objectives.values()) if parts.nonlinear]
        longest = [
            max((len(name.encode()) for name in group), default=0) for group in (self.row_names, self.col_of)
        ]
        lines = [
            [
                len(self.col_of),
                len(self.rows),
                len(self.objectives),
                kinds["0"],
                kinds["4"],
                len(self.builder.logicals),
            ],
            [
                sum(parts.nonlinear for parts in self.rows.values()),
                max(nonlinear_objectives, default=0),
                *self._complementarity_counts(),
            ],
            [0, 0],
            [rows_end, objectives_end, sizes[BOTH]],
            [0, len(self.builder.functions), {None: 0, "<": 1, ">": 2}[binary], 1],
            [classes[LINEAR, 1], *(classes[block, 2] for block in (LINEAR, BOTH, ROWS, OBJECTIVES))],
            [sum(map(len, self.jacobian)), sum(map(len, self.gradients))],
            longest if names else [0, 0],
            [len(self.definitions), 0, 0, 0, 0],
        ]
        return f"{'b' if binary else 'g'}3 1 1 0\n" + "".join(
            f" {' '.join(map(str, line))}\n" for line in lines
        )

    def items(self):
        builder = self.builder
        for index, name in enumerate(builder.functions):
            yield ("F", index, 1, -1, name)
        yield from self._suffix_items()
        for definition, parts in self.definitions.items():
            yield ("V", self.defined_index[definition], len(parts.linear), 0)
            yield from (("", *pair) for pair in sorted(self._by_column(parts.linear)))
            yield from self._tree_items(parts.tree)
        for index, parts in enumerate(self.rows.values()):
            yield ("C", index)
            yield from self._tree_items(parts.tree)
        for index, expr in enumerate(builder.logicals.values()):
            yield ("L", index)
            yield from self._tree_items(expr)
        for index, (name, parts) in enumerate(self.objectives.items()):
            yield ("O", index, int(builder.objectives[name].maximize))
            yield from self._tree_items(parts.tree)

        duals = [
            (self.row_of[name], float(row.dual)) for name, row in builder.rows.items() if row.dual is not None
        ]
        yield from _segment(("d", len(duals)), duals)
        starts = self._by_column(
            {name: v.start for name, v in builder.variables.items() if v.start is not None}
        )
        yield from _segment(("x", len(starts)), starts)
        if self.rows:
            yield ("r",)
            yield from map(self._row_bounds, self.rows)
        yield ("b",)
        yield from (_bounds_item(*builder.variables[name][:2]) for name in self.col_of)
        yield from self._linear_items()

    def _suffix_items(self):
        numberings = (self.col_of, self.row_of, _numbered(self.objectives), {None: 0})
        for (kind_name, name), values in self.builder.suffixes.items():
            kind = SUFFIX_KINDS.index(kind_name)
            number = int if all(isinstance(value, int) for value in values.values()) else float
            pairs = [(numberings[kind][key], number(value)) for key, value in values.items()]
            yield from _segment(("S", kind + 4 * (number is float), len(pairs), name), pairs)

    def _linear_items(self):
        if self.col_of:
            counts = Counter(col for pairs in self.jacobian for col, _ in pairs)
            yield ("k", len(self.col_of) - 1)
            yield from (("", n) for n in accumulate(counts[col] for col in range(len(self.col_of) - 1)))
        for key, table in (("J", self.jacobian), ("G", self.gradients)):
            for index, pairs in enumerate(table):
                yield from _segment((key, index, len(pairs)), pairs)

    def _tree_items(self, tree):
        for node in walk(tree, self.inline):
            count = len(node.operands)
            if node.kind == "v":
                yield ("v", self.col_of[node.name])
            elif node.kind == "d":
                yield ("v", self.defined_index[node])
            elif node.kind == "f":
                yield ("f", self.builder.functions.index(node.name), count)
            else:
                yield (node.kind, node.data)
                if node.kind == "o" and OPERATORS[node.data].arity is None:
                    yield ("", count // 2 if node.data == PIECEWISE else count)
