"""The two programs. They decide what to load, since most calls need only a part of the package."""

import os
import sys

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
    _skip_matplotlib(arguments)
    if "-AMPL" in arguments:
        from .ampl import as_solver

        console.run(lambda: as_solver(program, arguments))
    from .commands import main

    console.run(lambda: main(arguments))


def nlpresolve_ipopt() -> None:
    from .ampl import as_ipopt

    _skip_matplotlib([])
    console.run(lambda: as_ipopt(os.path.basename(sys.argv[0]), sys.argv[1:]))


def _skip_matplotlib(arguments: list[str]) -> None:
    """igraph imports pyplot if it can, which takes longer than presolving most models."""
    if not any(argument in _PLOTTING for argument in arguments):
        sys.modules.setdefault("matplotlib", None)  # type: ignore[arg-type]
