"""Read a .nl file into a Model."""

from math import inf

import numpy as np

from .evaluate import Node
from .model import SUFFIX_KINDS, Body, Model
from .operators import OPERATORS, PIECEWISE
from .tokens import BinaryTokens, TextTokens, read_bytes


def read_model(path):
    *lines, segments = read_bytes(path).split(b"\n", 10)
    first, *rest = [line.decode("latin-1").partition("#")[0] for line in lines]
    letter = first[0].lower()
    n_options, *options = first[1:].split() or ["0"]
    model = _empty_model(
        [[int(word) for word in line.split()] for line in rest],
        [int(word) for word in options[: int(n_options)]],
    )
    if letter == "g":
        tokens = TextTokens(segments)
    else:
        arith = _padded(model.header[4])[2]
        tokens = BinaryTokens(segments, letter, "=<>"[arith])
    while not tokens.at_end():
        _read_segment(tokens, model)
    return model


def _padded(fields):
    return fields + [0] * (6 - len(fields))


def _empty_model(header, options):
    n_var, n_con, n_obj, _, _, n_logical = _padded(header[0])[:6]
    return Model(
        header=header,
        options=options,
        n_var=n_var,
        n_con=n_con,
        n_obj=n_obj,
        lower=np.zeros(n_var),
        upper=np.zeros(n_var),
        row_lower=np.zeros(n_con),
        row_upper=np.zeros(n_con),
        start=np.zeros(n_var),
        has_start=np.zeros(n_var, dtype=bool),
        start_duals=np.zeros(n_con),
        maximize=[False] * n_obj,
        integer=_integer_flags(header),
        row_bodies=[Body() for _ in range(n_con)],
        objective_bodies=[Body() for _ in range(n_obj)],
        logical_bodies=[Body() for _ in range(n_logical)],
    )


def _integer_flags(header):
    """Integer variables close each block of columns."""
    n_var = header[0][0]
    rows_end, objectives_end, both_end = _padded(header[3])[:3]
    binary, general, in_both, in_rows, in_objectives = _padded(header[5])[:5]
    flags = np.zeros(n_var, dtype=bool)
    blocks = [
        (both_end, in_both),
        (rows_end, in_rows),
        (objectives_end, in_objectives),
        (n_var, binary + general),
    ]
    for end, count in blocks:
        flags[end - count : end] = True
    return flags


def _read_segment(tokens, model):
    match key := tokens.key():
        case "F":
            index, _, _ = tokens.integer(), tokens.integer(), tokens.integer()
            model.functions[index] = tokens.name()
        case "S":
            kind, count, name = tokens.integer(), tokens.integer(), tokens.name()
            pairs = _read_pairs(tokens, count, real=bool(kind & 4))
            model.suffixes[SUFFIX_KINDS[kind & 3], name] = dict(pairs)
        case "V":
            index, count, _ = tokens.integer(), tokens.integer(), tokens.integer()
            linear = _read_pairs(tokens, count)
            model.defined[index] = Body(_read_tree(tokens), linear)
        case "C" | "L":
            body = (model.row_bodies if key == "C" else model.logical_bodies)[tokens.integer()]
            body.tree = _read_tree(tokens)
        case "O":
            index = tokens.integer()
            model.maximize[index] = tokens.integer() != 0
            model.objective_bodies[index].tree = _read_tree(tokens)
        case "d":
            for row, value in _read_pairs(tokens, tokens.integer()):
                model.start_duals[row] = value
        case "x":
            for col, value in _read_pairs(tokens, tokens.integer()):
                model.start[col], model.has_start[col] = value, True
        case "r":
            for row in range(model.n_con):
                model.row_lower[row], model.row_upper[row], partner = _read_bounds(tokens)
                if partner is not None:
                    model.complements[row] = partner
        case "b":
            for col in range(model.n_var):
                model.lower[col], model.upper[col], _ = _read_bounds(tokens)
        case "k" | "K":
            for _ in range(tokens.integer()):
                tokens.begin()
                tokens.integer()
        case "J" | "G":
            body = (model.row_bodies if key == "J" else model.objective_bodies)[tokens.integer()]
            body.linear = _read_pairs(tokens, tokens.integer())
        case _:
            raise ValueError(f"unknown segment {key!r}")


def _read_pairs(tokens, count, real=True):
    pairs = []
    for _ in range(count):
        tokens.begin()
        pairs.append((tokens.integer(), tokens.real() if real else tokens.integer()))
    return pairs


def _read_bounds(tokens):
    """Lower bound, upper bound, and the complementary column if there is one."""
    match key := tokens.key():
        case "0":
            return tokens.real(), tokens.real(), None
        case "1":
            return -inf, tokens.real(), None
        case "2":
            return tokens.real(), inf, None
        case "3":
            return -inf, inf, None
        case "4":
            value = tokens.real()
            return value, value, None
        case "5":
            finite, col = tokens.integer(), tokens.integer() - 1
            return -inf if finite & 2 else 0.0, inf if finite & 1 else 0.0, col
    raise ValueError(f"unknown kind of bounds {key!r}")


def _read_tree(tokens):
    tree, missing = [], 1
    while missing:
        tree.append(_read_node(tokens))
        missing += tree[-1].n_operands - 1
    return tree


def _read_node(tokens):
    match key := tokens.key():
        case "n":
            return Node("n", tokens.real())
        case "v":
            return Node("v", tokens.integer())
        case "o":
            code = tokens.opcode()
            count = OPERATORS[code].arity
            if count is None:
                tokens.begin()
                count = tokens.integer()
            # n slopes come with n - 1 breakpoints and the argument.
            return Node("o", code, 2 * count if code == PIECEWISE else count)
        case "s":
            return Node("n", float(tokens.short()))
        case "l":
            return Node("n", float(tokens.long()))
        case "f":
            return Node("f", tokens.integer(), tokens.integer())
        case "h":
            return Node("h", tokens.string())
    raise ValueError(f"unknown node {key!r}")
