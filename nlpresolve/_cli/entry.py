"""The two programs. They decide what to load, since most calls need only a part of the package."""

import os
import sys
from types import ModuleType
from typing import cast

from .. import __version__
from . import console

_PLOTTING = ("plot", "compare")


def nlpresolve() -> None:
    program, arguments = os.path.basename(sys.argv[0]), sys.argv[1:]
    if program == "ipopt":
        nlpresolve_ipopt()
    if arguments in (["-v"], ["--version"]):
        print(f"nlpresolve {__version__}")
        return
    if arguments == ["-="]:
        from .ampl import list_options

        console.run(list_options)
    _skip_slow_imports(arguments)
    if "-AMPL" in arguments:
        from .ampl import as_solver

        console.run(lambda: as_solver(program, arguments))
    from .commands import main

    console.run(lambda: main(arguments))


def nlpresolve_ipopt() -> None:
    from .ampl import as_ipopt

    _skip_slow_imports([])
    console.run(lambda: as_ipopt(os.path.basename(sys.argv[0]), sys.argv[1:]))


def _skip_slow_imports(arguments: list[str]) -> None:
    """igraph imports pyplot and cyipopt scipy.optimize. Each takes longer than presolving most models."""
    sys.modules.setdefault("cyipopt.scipy_interface", ModuleType("cyipopt.scipy_interface"))
    if not any(argument in _PLOTTING for argument in arguments):
        sys.modules.setdefault("matplotlib", cast(ModuleType, None))  # None makes the import fail
