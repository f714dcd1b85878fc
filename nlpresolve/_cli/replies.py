"""What a client of the AMPL protocol gets back: an answer in a form that it can read, and its printout."""

import re
from contextlib import suppress
from dataclasses import replace

import numpy as np

from .._engines.ipopt import WORDS
from .._formats.sol import bound_suffixes
from .._model.arrays import Floats
from .._model.problem import IPOPT_Z_NAMES, Answer, Problem
from .._pipeline.result import Result
from .._restore.verdict import NO_ANSWER, SOLVED

PRINT_PRIMALS, PRINT_DUALS, HIDE_MESSAGE = 2, 4, 8  # bits of `wantsol`
_DOUBTFUL_TO_JUMP = 522
# MathOptInterface's header has no comments, one objective, and complementarity counts only if there are any.
_JUMPS_HEADER = rb"g3 1 1 0\n \d+ \d+ 1 \d+ \d+ 0\n \d+ 1(?! 0 0)[ \d]*\n 0 0\n[ \d]+\n 0 0 0 1\n"
_HEADER_BYTES = 512


def for_any_client(result: Result) -> Answer:
    """Clients expect a point with every status. Where there is no other, it is the start."""
    answer, original = result.verdict.answer, result.original
    if answer.x is not None or answer.code == NO_ANSWER or not isinstance(original, Problem):
        return answer
    start = np.clip(np.nan_to_num(original.x0), original.lower, original.upper)
    return replace(answer, x=np.nan_to_num(start), y=np.zeros(original.n_rows))


def is_from_jump(path: str) -> bool:
    with suppress(OSError), open(path, "rb") as file:
        return bool(re.match(_JUMPS_HEADER, file.read(_HEADER_BYTES)))
    return False


def for_jump(answer: Answer) -> Answer:
    """It joins the lines of a message with nothing between them, and calls a doubtful answer solved."""
    lines = filter(None, map(str.strip, answer.message.splitlines()))
    message = "; ".join(lines).replace(":; ", ": ")
    return replace(
        answer, message=message, code=_DOUBTFUL_TO_JUMP if answer.status == "doubtful" else answer.code
    )


def in_ipopts_words(answer: Answer) -> list[str]:
    """The lines of the message, with the words for its status that clients and scripts search for."""
    message = answer.message if answer.code == SOLVED else answer.message.replace(WORDS[SOLVED], "optimal")
    words = WORDS.get(answer.code, "") if answer.code is not None else ""
    lines = [line for line in message.splitlines() if line.strip()]
    return lines if words in message else [*lines, f"in IPOPT's words: {words}"]


def as_from_ipopt(result: Result) -> Answer | None:
    """None if IPOPT would have written no file.

    Pyomo's APPSI interface counts lines: a blank one, one with IPOPT's words, and all four sets of values.
    """
    answer, original = for_any_client(result), result.original
    if answer.code == NO_ANSWER:
        return None
    message = "; ".join(map(str.strip, in_ipopts_words(answer)))

    def whole(values: Floats | None, size: int) -> Floats:
        return np.zeros(size) if values is None else values

    under_other_names = bound_suffixes(answer) if answer.z_names != IPOPT_Z_NAMES else []
    return replace(
        answer,
        message=f" \n{message}",
        y=whole(answer.y, original.n_rows),
        z_lower=whole(answer.z_lower, original.n_vars),
        z_upper=whole(answer.z_upper, original.n_vars),
        z_names=IPOPT_Z_NAMES,
        suffixes=(*under_other_names, *answer.suffixes),
    )


def printed(answer: Answer, result: Result, wantsol: int) -> str:
    """What an AMPL solver prints in the end when it is called without -AMPL."""
    original = result.original
    text = "" if wantsol & HIDE_MESSAGE else f"{answer.message}\n"
    tables = (
        (PRINT_PRIMALS, answer.x, "variable", "value", "_svar", getattr(original, "col_names", None)),
        (PRINT_DUALS, answer.y, "constraint", "dual value", "_scon", getattr(original, "row_names", None)),
    )
    for bit, values, kind, heading, stand_in, names in tables:
        if wantsol & bit and values is not None and len(values):
            names = names[: len(values)] if names else [f"{stand_in}[{k + 1}]" for k in range(len(values))]
            width = max(map(len, (kind, *names))) + 2
            lines = zip((kind, *names), (heading, *values.tolist()), strict=True)
            text += "\n" + "".join(f"{name:<{width}}{value}\n" for name, value in lines)
    return text
