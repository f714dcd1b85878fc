"""Presolve for nonlinear programs in AMPL's .nl format.

Only the names in `__all__` are public, here and in `nlpresolve.pyomo`.
"""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ._api import (
        Diagnosis,
        Model,
        Reduction,
        Solution,
        check,
        diagnose,
        postsolve,
        presolve,
        read,
        solve,
        write,
    )
    from ._engines.factorisation import linear_solver_options
    from ._errors import (
        InfeasibleError,
        InputError,
        NlpresolveError,
        NlpresolveWarning,
        OutputError,
        SolverError,
    )
    from ._parameters import Prepared, prepare
    from ._restore.check import Check

__version__ = "0.1.0"
__all__ = [
    "Check",
    "Diagnosis",
    "InfeasibleError",
    "InputError",
    "Model",
    "NlpresolveError",
    "NlpresolveWarning",
    "OutputError",
    "Prepared",
    "Reduction",
    "Solution",
    "SolverError",
    "check",
    "diagnose",
    "linear_solver_options",
    "postsolve",
    "prepare",
    "presolve",
    "read",
    "solve",
    "write",
]
_HOMES = {
    "Check": "._restore.check",
    "Prepared": "._parameters",
    "linear_solver_options": "._engines.factorisation",
    "prepare": "._parameters",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        """Loads NumPy and the kernels on first use, so that `nlpresolve -v` answers at once."""
        if name not in __all__ and name != "pyomo":
            raise AttributeError(f"module 'nlpresolve' has no attribute {name!r}")
        from importlib import import_module

        if name == "pyomo":
            return import_module(".pyomo", __name__)
        home = "._errors" if name.endswith(("Error", "Warning")) else _HOMES.get(name, "._api")
        return getattr(import_module(home, __name__), name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
