"""Where Pyomo finds no IPOPT program, `nlpresolve-ipopt` stands in for one.

That looks for the solver at each call, so one that IDAES puts on the PATH later is still used.
"""

from copy import copy

from pyomo.common import Executable
from pyomo.common.log import LoggingIntercept

from .._engines.discovery import beside_us, find_solver, programs
from .._errors import SolverError

_STAND_IN = "nlpresolve-ipopt"
_lent: list[str] = []


def stand_in(solver: str | None) -> str | None:
    """None unless it would find a solver of that name, or any."""
    try:
        find_solver(solver)
    except SolverError:
        return None
    return next(beside_us(_STAND_IN), None) or next(programs(_STAND_IN), None)


def lend_ipopt() -> None:
    """All of Pyomo's interfaces look it up in this one place, which would remember what it has found."""
    ipopt = Executable("ipopt")
    if not copy(ipopt).available() and (program := stand_in("ipopt")):
        ipopt.set_path(program)
        _lent.append(ipopt.path())


def take_back_ipopt() -> None:
    if _lent and _lent.pop() == Executable("ipopt").path():
        with LoggingIntercept(module="pyomo.common"):  # it warns that there is none
            Executable("ipopt").set_path(None)
