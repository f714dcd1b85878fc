"""The message of a solve, in a form that Pyomo's logs and results leave readable."""

import logging
import sys
from collections.abc import Sequence
from typing import Any

from pyomo.common import tee
from pyomo.opt import SolverResults

# Pyomo's log formatter refills every line but one with this bar. The indent keeps results valid as YAML.
_MARGIN = "\n    | "
# GDPopt and others that expect failures filter the classic interface's warning by these first words.
_OPENING = "Loading a SolverResults object with a warning status into model"


def laid_out(lines: Sequence[str]) -> str:
    """The solver's own words stay in front."""
    head, *rest = lines
    return _MARGIN.join([head.strip(), *(line.removeprefix("nlpresolve: ") for line in rest)])


def put_into(results: Any, lines: Sequence[str]) -> None:
    message = laid_out(lines)
    if isinstance(results, SolverResults):
        results.solver.message = message
    elif hasattr(results, "extra_info"):
        results.extra_info.solver_message = message
    else:  # APPSI's own results have no place for one
        results.message = message


def is_captured() -> bool:
    """Whether the caller has taken over the solver's output, as IDAES does wherever it initialises."""
    return type(sys.stdout).__module__ == tee.__name__


def warn(model_name: str, lines: Sequence[str]) -> None:
    """As the classic interface does, so that whatever silences its warning silences this one."""
    logging.getLogger("pyomo.core").warning("%s %s:\n  - %s", _OPENING, model_name, laid_out(lines))
