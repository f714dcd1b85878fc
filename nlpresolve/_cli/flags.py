"""Options that several commands share."""

import os
from collections.abc import Callable
from typing import Any, TypeVar

import click

Command = TypeVar("Command", bound=Callable[..., Any])

METHOD_HELP = (
    "auto, max, none, or the paper's ld1, ecd2, ld2, d2, gr, lm. "
    "A solve's default, named default, uses auto only where that should pay."
)

method = click.option("--method", "-m", metavar="M", help=METHOD_HELP)
solver = click.option(
    "--solver",
    metavar="S",
    help="An AMPL solver's name or path, casadi or cyipopt. Default: IPOPT, if found.",
)
report = click.option("--report", metavar="FILE", help="Write sizes, status and times as JSON.")
paper = click.option(
    "--paper", is_flag=True, help="Do only what the paper does: a row for each bound, no clean-up."
)
quiet = click.option("--quiet", "-q", is_flag=True, help="Print only warnings and errors.")
verbose = click.option("--verbose", is_flag=True, help="Also print the time of each phase.")


def _name_libraries(_: click.Context, __: click.Parameter, names: tuple[str, ...]) -> None:
    """In the environment, so that every solver and worker finds the same ones."""
    if names:
        os.environ["AMPLFUNC"] = "\n".join(names)
        os.environ.pop("ampl_funclibs", None)


libraries = click.option(
    "-i",
    metavar="LIB",
    multiple=True,
    expose_value=False,
    callback=_name_libraries,
    help="A library of imported functions. Default: those in AMPLFUNC.",
)


def tolerance(default: float | None, meaning: str) -> Callable[[Command], Command]:
    kind = click.FloatRange(min=0)
    return click.option(
        "--tolerance", type=kind, default=default, show_default=True, metavar="T", help=meaning
    )


def reduction(command: Command) -> Command:
    keep = click.option(
        "--keep", multiple=True, metavar="PATTERN", help="Keep variables by name; * and ? are wildcards."
    )
    inline = click.option("--inline", is_flag=True, help="Write no defined variables (V segments).")
    return method(paper(keep(inline(libraries(report(quiet(verbose(command))))))))
