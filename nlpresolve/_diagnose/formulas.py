"""Expressions as text of bounded length, however large or deep they are."""

from collections.abc import Callable, Iterator
from enum import IntEnum
from itertools import takewhile
from math import isfinite

from .._model import _opcodes, operators
from .._model.problem import Problem
from .._model.tape import Tape

OMITTED = "..."
_MOST_CHARACTERS, _MOST_DEPTH, _LONGEST_STRING = 600, 24, 24


class _Binding(IntEnum):
    """How tightly a form holds together. One that is looser than its place demands gets parentheses."""

    ANY = 0
    TEST = 1
    SUM = 2
    PRODUCT = 3
    POWER = 4
    ATOM = 5


# The text of an operator, its own binding, and what it demands on its left and right.
_INFIX = {
    **{name: (f" {name} ", _Binding.SUM, _Binding.SUM, _Binding.PRODUCT) for name in "+-"},
    **{name: (f" {name} ", _Binding.PRODUCT, _Binding.PRODUCT, _Binding.POWER) for name in "*/"},
    "^": ("^", _Binding.POWER, _Binding.ATOM, _Binding.ATOM),
    **{
        name: (f" {name} ", _Binding.TEST, _Binding.SUM, _Binding.SUM)
        for name in ("<", "<=", "==", ">=", ">", "!=", "and", "or")
    },
}

_Pieces = Iterator[str | tuple[int, _Binding]]  # text, and the nodes to print in between


def literal(value: float) -> str:
    return f"{value + 0.0:.9g}"


def between(lower: float, text: str, upper: float) -> str:
    if lower == upper:
        return f"{text} = {literal(lower)}"
    if isfinite(lower) and isfinite(upper):
        return f"{literal(lower)} <= {text} <= {literal(upper)}"
    if isfinite(lower) or isfinite(upper):
        return f"{text} >= {literal(lower)}" if isfinite(lower) else f"{text} <= {literal(upper)}"
    return text


def formula(tape: Tape, output: int, name_of: Callable[[int], str]) -> str:
    return _Printer(tape, name_of).text(tape.first_output + output)


def node_formula(tape: Tape, node: int, name_of: Callable[[int], str], room: int) -> str:
    return _Printer(tape, name_of, room).text(node)


def row_formula(problem: Problem, row: int) -> str:
    body = formula(problem.tape, row, problem.col_name)
    return between(problem.row_lower[row], body, problem.row_upper[row])


class _Printer:
    def __init__(self, tape: Tape, name_of: Callable[[int], str], room: int = _MOST_CHARACTERS) -> None:
        self._tape, self._name_of, self._room = tape, name_of, room

    def text(self, root: int) -> str:
        written, stack = [], [self._pieces(root, _Binding.ANY)]
        while stack:
            piece = next(stack[-1], None)
            if piece is None:
                stack.pop()
            elif isinstance(piece, str):
                written.append(piece)
                self._room -= len(piece)
            elif self._room > 0 and len(stack) < _MOST_DEPTH:
                stack.append(self._pieces(*piece))
            else:
                written.append(OMITTED)
                self._room -= len(OMITTED)
        return "".join(written)

    def _pieces(self, node: int, demanded: _Binding) -> _Pieces:
        binding, pieces = self._form(node)
        if binding < demanded:
            yield "("
        yield from pieces
        if binding < demanded:
            yield ")"

    def _form(self, node: int) -> tuple[_Binding, _Pieces]:
        tape = self._tape
        while tape.op[node] == _opcodes.BARRIER:
            node = int(tape.operand[tape.indptr[node]])
        op, edges = int(tape.op[node]), range(tape.indptr[node], tape.indptr[node + 1])
        name = operators.OPERATORS[op].name
        if op == _opcodes.VARIABLE:
            return _Binding.ATOM, iter([self._name_of(node)])
        if op == _opcodes.STRING:
            return _Binding.ATOM, iter([self._quoted(int(tape.value[node]))])
        if op == _opcodes.SUM:
            return self._binding_of_sum(edges, tape.value[node]), self._sum(edges, tape.value[node])
        if op == _opcodes.SQUARE:
            return _Binding.POWER, iter([(int(tape.operand[edges[0]]), _Binding.ATOM), "^2"])
        if name in _INFIX:
            sign, binding, left, right = _INFIX[name]
            first, second = (int(tape.operand[edge]) for edge in edges)
            return binding, iter([(first, left), sign, (second, right)])
        if op == _opcodes.CALL:
            name = (
                tape.imports.functions[int(tape.value[node])].name if tape.imports.functions else "imported"
            )
        return _Binding.ATOM, self._call(name, edges)

    def _quoted(self, index: int) -> str:
        """A string may be a whole file, as that of a spline is."""
        imports = self._tape.imports
        text = (
            imports.strings[index].encode("latin-1").decode(errors="replace")
            if imports.functions
            else OMITTED
        )
        shown = "".join(takewhile(str.isprintable, text[:_LONGEST_STRING]))
        return f'"{shown}{OMITTED * (shown != text)}"'

    def _binding_of_sum(self, edges: range, constant: float) -> _Binding:
        if not edges:
            return _Binding.ATOM if constant >= 0 else _Binding.SUM
        is_product = len(edges) == 1 and constant == 0 and self._tape.weight[edges[0]] > 0
        return _Binding.PRODUCT if is_product else _Binding.SUM

    def _sum(self, edges: range, constant: float) -> _Pieces:
        for position, edge in enumerate(edges):
            if self._room <= 0:
                yield f" + {OMITTED} ({len(edges) - position:,} more)" if position else OMITTED
                return
            weight = self._tape.weight[edge]
            yield (" - " if weight < 0 else " + ") if position else "-" * bool(weight < 0)
            if literal(abs(weight)) != "1":
                yield f"{literal(abs(weight))}*"
            yield int(self._tape.operand[edge]), _Binding.PRODUCT
        if not edges:
            yield literal(constant)
        elif constant:
            yield f" {'-' if constant < 0 else '+'} {literal(abs(constant))}"

    def _call(self, name: str, edges: range) -> _Pieces:
        yield f"{name}("
        for position, edge in enumerate(edges):
            yield ", " * bool(position)
            if self._room <= 0:
                yield OMITTED
                break
            yield int(self._tape.operand[edge]), _Binding.ANY
        yield ")"
