"""How IPOPT is told to load our factorisation. It needs no NumPy."""

import os
from importlib.machinery import EXTENSION_SUFFIXES

from .._errors import SolverError
from .._system import path_for_c


def extension_at(*stem: str) -> str | None:
    return next(filter(os.path.isfile, (os.path.join(*stem) + end for end in EXTENSION_SUFFIXES)), None)


def factorisation_library() -> str | None:
    """None if the compiler could not build it."""
    return extension_at(os.path.dirname(os.path.dirname(os.path.abspath(__file__))), "_kkt", "ma27")


def linear_solver_options() -> dict[str, str]:
    """The options with which any IPOPT 3.14 uses nlpresolve's factorisation, as under CasADi or cyipopt."""
    if not (library := factorisation_library()):
        raise SolverError("this copy of nlpresolve was built without its factorisation")
    return {"linear_solver": "ma27", "hsllib": path_for_c(library)}
