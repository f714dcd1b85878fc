"""IPOPT's result codes and log, which POUNCE shares."""

import os
import re
from typing import NamedTuple

from .options import Options

# By the library's return status: the program's result code and its words, which some clients read instead.
# After any other status the program gives no answer.
ENDINGS = {
    0: (0, "Optimal Solution Found"),
    1: (1, "Solved To Acceptable Level."),
    6: (2, "Found feasible point for square problem."),
    2: (200, "Converged to a locally infeasible point. Problem may be infeasible."),
    4: (300, "Iterates diverging; problem might be unbounded."),
    -1: (400, "Maximum Number of Iterations Exceeded."),
    -4: (401, "Maximum CPU Time Exceeded."),
    -5: (402, "Maximum Wallclock Time Exceeded."),
    5: (403, "User requested stop."),
    3: (500, "Search Direction becomes Too Small."),
    -2: (501, "Restoration Phase Failed."),
    -3: (502, "Error in step computation."),
    -13: (550, "Invalid number in NLP function or derivative detected."),
    -102: (553, "Out of memory."),
    -199: (554, "Internal error."),
}
WORDS = dict(ENDINGS.values())
NOT_SET_UP = 552  # result codes from here say nothing about the model
SUMMARIES, ITERATIONS = 3, 5  # the values of print_level from which the log has those

# As in `  12r-1.0000000e+00 5.00e+00 1.00e+03  -8.6 2.00e-03    -`, where r marks the restoration phase, and
# the last dash that the Hessian needed no regularisation. The line goes on to end with the steps tried.
_ITERATION = re.compile(
    rb" *(\d+)(r?) *(-?\d\.\d+e[-+]?\d+) +(\d\.\d+e[-+]?\d+) +(\d\.\d+e[-+]?\d+)(?=( +\S+ +\S+ +- )?)"
    rb"(?:(?: +\S+){4} +[\d.]+e[-+]\d\d[a-zA-Z]? *(\d+))?"
)
# What ASL, IPOPT, POUNCE and the system's loader say of a bad option, or of a missing library or function.
_REFUSAL = (
    rb"Unknown keyword|Bad character|OPTION_INVALID|is not a valid|Read Option|value expected"
    rb"|cannot open shared object|Cannot load library|LIBRARY_FAILURE|function \S+ not available|AMPLFUNC"
)
# From the most telling to the least. Within one, the last line that fits counts.
_CAUSES = (
    rb"^Error evaluating|can't evaluate",  # ASL
    rb"^EXIT: (?!Optimal|Solved|Some uncaught|INTERNAL|Unknown)",
    rb"^\s*(?:Exception message|what\(\)):",
    rb"(?i)\b(?:\w*error|exception|fatal|unknown|cannot|can't|terminate called|panicked)\b",
)
_ROUTINE = rb"\.\.:|^Number of |^Total |^iter +objective"  # such as `Overall NLP error....:`
_LAST_WORDS = 8192  # bytes, which hold IPOPT's closing tables and what came before them
_LONGEST = 300  # characters of a quotation


class Iteration(NamedTuple):
    number: int
    is_restoring: bool  # the solver is only looking for a feasible point
    primal_error: float  # unscaled
    dual_error: float
    is_convex: bool = False  # the KKT matrix of its step had the right inertia as it was
    objective: float = float("nan")  # unscaled
    n_trials: int = 1  # of its line search


def iteration_in(line: bytes) -> Iteration | None:
    found = _ITERATION.match(line)
    if not found:
        return None
    number, mark, objective, primal, dual, dash, trials = found.groups()
    return Iteration(
        int(number), bool(mark), float(primal), float(dual), bool(dash), float(objective), int(trials or 1)
    )


def cause_in(log: bytes, has_iterated: bool) -> tuple[str, bool]:
    """The line that says why there is no answer, if any, and whether any form of the model would meet it."""
    lines = [line for line in log[-_LAST_WORDS:].splitlines() if not re.search(_ROUTINE, line)]
    for pattern in _CAUSES if has_iterated else (_REFUSAL, *_CAUSES):
        if found := [line for line in lines if re.search(pattern, line)]:
            return found[-1].decode(errors="replace").strip()[-_LONGEST:], pattern is _REFUSAL
    return "", False


def print_level(options: Options, key: str = "print_level") -> int:
    """Of the log, or by `file_print_level` of the `output_file`. It is -1 if there is not even a banner."""
    if options.word("suppress_all_output") == "yes":
        return -1
    return int(options.number(key, options.number("print_level", ITERATIONS)))


def with_every_iteration(options: Options) -> Options:
    """A program tells of its iterations only in its log. `Transcript` leaves out again what this adds."""
    usual = {"print_frequency_iter": "1", "print_frequency_time": "0", "suppress_all_output": "no"}
    usual["inf_pr_output"] = "original"
    changes = {key: value for key, value in usual.items() if options.word(key) not in ("", value)}
    if print_level(options) < ITERATIONS:
        changes["print_level"] = str(ITERATIONS)
        if "output_file" in options.values:
            changes["file_print_level"] = str(max(print_level(options, "file_print_level"), 0))
    return options.overriding(changes)


def without_output_file(options: Options) -> Options:
    """Attempts cannot share the file. The log gets as much detail instead, and may be copied there later."""
    if "output_file" not in options.values:
        return options
    level = max(print_level(options), print_level(options, "file_print_level"), 0)
    return options.overriding({"output_file": os.devnull, "print_level": str(level)})
