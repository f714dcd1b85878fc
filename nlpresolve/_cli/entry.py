"""The two programs. They decide what to load, since most calls need only a part of the package."""

import sys

_PLOTTING = ("plot", "compare", "sweep")
_INTERRUPTED = 130  # by SIGINT


def nlpresolve() -> None:
    _start(is_ipopt=False)


def nlpresolve_ipopt() -> None:
    _start(is_ipopt=True)


def _start(is_ipopt: bool) -> None:
    """Every import comes after this point, where Ctrl-C gives no traceback."""
    try:
        from .._system import program_name
        from .console import run

        program = program_name(sys.argv[0])
        run(lambda: _dispatch(is_ipopt or program == "ipopt", program, sys.argv[1:]))
    except KeyboardInterrupt:
        print("nlpresolve: interrupted", file=sys.stderr)
        sys.exit(_INTERRUPTED)


def _dispatch(is_ipopt: bool, program: str, arguments: list[str]) -> int | None:
    if not is_ipopt and arguments in (["-v"], ["--version"]):
        from .. import __version__

        print(f"nlpresolve {__version__}")
        return None
    if not is_ipopt and sorted(arguments) in (["--verbose", "-v"], ["--verbose", "--version"]):
        from .inventory import print_inventory

        return print_inventory()
    if is_ipopt or not any(argument in _PLOTTING for argument in arguments):
        # igraph imports pyplot, which takes longer than presolving most models. None makes that import fail.
        sys.modules.setdefault("matplotlib", None)  # type: ignore[arg-type]
    if is_ipopt or arguments == ["-="] or any(argument.startswith("-AMPL") for argument in arguments):
        from . import ampl

        if is_ipopt:
            return ampl.as_ipopt(program, arguments)
        return ampl.list_options() if arguments == ["-="] else ampl.as_solver(program, arguments)
    from .commands import main

    return main(arguments)
