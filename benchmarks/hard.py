"""A test set of hard problems with parameters. Scores an AMPL solver on it, cold at every point.

COMMAND is the solver and its options, such as `ipopt mu_strategy=adaptive`. A point counts if the solver
says that it is solved, and the answer passes `nlpresolve check`. The files stay in results/inputs/hard.
"""

import shlex
import shutil
from collections.abc import Sequence
from itertools import product
from pathlib import Path
from typing import NamedTuple

import click

import nlpresolve
from nlpresolve._formats import save
from nlpresolve._formats.files import write_files
from nlpresolve._formats.nl_write import lay_out
from nlpresolve._formats.sol import read_answer
from nlpresolve._pipeline.explanation import named
from nlpresolve._pyomo.symbolic import Symbolic
from nlpresolve._studies.points import parse_range

from .harness import INPUTS, Store, print_table, run
from .models import MODELS, write

FOLDER = INPUTS / "hard"
TIME_LIMIT = 30  # seconds for a point


class Problem(NamedTuple):
    size: int
    ranges: dict[str, str]  # LOW:HIGH, by parameter


PROBLEMS = {
    "distillation": Problem(8, {"volatility": "2:202", "feed_fraction": "0.001:0.999"}),
    "flowsheet": Problem(10, {"catalyst": "2:20002", "price": "-10:40"}),
    "reactor": Problem(20, {"feed_concentration": "2:13", "feed_temperature": "280:390"}),
    "rocket": Problem(50, {"initial[range]": "-5:3.5", "initial[mass]": "28:48"}),
}


class Outcome(NamedTuple):
    seconds: float
    objective: float | None  # None if it is not solved
    is_false: bool  # claimed, and refuted by the check


def ranges(name: str, count: int) -> list[str]:
    """As `nlpresolve sweep` takes them."""
    return [f"{parameter}={ends}:{count}" for parameter, ends in PROBLEMS[name].ranges.items()]


def parametric_file(name: str, size: int) -> Path:
    """The parameters are variables with equal bounds in it."""
    if not (path := FOLDER / f"{name}-{size}.nl").exists():
        FOLDER.mkdir(parents=True, exist_ok=True)
        model = MODELS[name].build(size)
        symbolic = Symbolic(model, [*map(model.find_component, PROBLEMS[name].ranges)])
        write_files(save.model_by_path(lay_out(named(symbolic.problem, symbolic.source)), str(path), False))
    return path


def point_files(name: str, size: int, count: int) -> list[Path]:
    """As Pyomo writes them, in the order of a sweep's rows."""
    FOLDER.mkdir(parents=True, exist_ok=True)
    model, paths = MODELS[name].build(size), []
    for values in product(
        *([value for (value,) in parse_range(text).points] for text in ranges(name, count))
    ):
        paths.append(FOLDER / ("_".join([f"{name}-{size}", *map(str, values)]) + ".nl"))
        if not paths[-1].exists():
            for parameter, value in zip(PROBLEMS[name].ranges, values, strict=True):
                model.find_component(parameter).set_value(value)
            write(model, paths[-1], names=False)
    return paths


def solve(command: Sequence[str], path: Path) -> Outcome:
    answer_file = path.with_suffix(".sol")
    answer_file.unlink(missing_ok=True)
    seconds, model = (
        run(command[0], path, "-AMPL", *command[1:], limit=TIME_LIMIT).seconds,
        nlpresolve.read(path),
    )
    try:
        if read_answer(answer_file, model.n_variables, model.n_constraints).claims_solved:
            check = nlpresolve.check(model, answer_file)
            return Outcome(seconds, check.objective if check.passed else None, not check.passed)
    except nlpresolve.InputError:  # no answer, or half of one
        pass
    finally:
        answer_file.unlink(missing_ok=True)
    return Outcome(seconds, None, False)


def outcomes(command: Sequence[str], name: str, size: int, count: int) -> list[Outcome]:
    store = Store("hard")
    return [
        Outcome(*store.get(shlex.join([*command, path.name]), lambda path=path: solve(command, path)))
        for path in point_files(name, size, count)
    ]


problems_option = click.option(
    "--problem",
    "names",
    multiple=True,
    type=click.Choice(list(PROBLEMS)),
    default=list(PROBLEMS),
    help="Default: all.",
)
count_option = click.option(
    "--count", default=11, type=click.IntRange(2), help="Values of each parameter. Default: 11."
)


@click.command(help=__doc__)
@click.argument("command", nargs=-1, required=True)
@problems_option
@count_option
def main(command: tuple[str, ...], names: tuple[str, ...], count: int) -> None:
    if not shutil.which(command[0]):
        raise click.BadParameter(f"there is no program {command[0]!r}", param_hint="COMMAND")
    found = {name: outcomes(command, name, PROBLEMS[name].size, count) for name in names}
    found["all"] = [outcome for each in found.values() for outcome in each]
    print_table(
        ("Problem", "Points", "Solved", "False claims", "Seconds"),
        (
            (
                name,
                len(each),
                sum(o.objective is not None for o in each),
                sum(o.is_false for o in each),
                f"{sum(o.seconds for o in each):.1f}",
            )
            for name, each in found.items()
        ),
    )


if __name__ == "__main__":
    main()
