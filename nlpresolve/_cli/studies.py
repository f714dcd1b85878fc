"""The commands that run many methods, many models or many points."""

from __future__ import annotations

import math
import sys
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from typing import TYPE_CHECKING, Any, TypeVar

import click

import nlpresolve

from .._system import usable_cores
from . import console, flags

if TYPE_CHECKING:
    from .._studies.trials import Finished, Trial, TrialSettings

Item = TypeVar("Item")
_retry = click.option("--retry", is_flag=True, help="After a failure, try other reductions and the original.")


def _seconds(_: click.Context, __: click.Parameter, value: float | None) -> float | None:
    if value is not None and not 0 < value < math.inf:
        raise click.BadParameter("it must be a positive number of seconds")
    return value


def _settings(command: flags.Command) -> flags.Command:
    """The options that make up a `TrialSettings`, but for its retry."""
    for option in (
        click.option("--keep", multiple=True, metavar="PATTERN", help="Keep variables by name."),
        click.option("--paper", is_flag=True, help="The paper's six methods do only what the paper does."),
        click.option(
            "--time-limit",
            type=float,
            callback=_seconds,
            metavar="SECONDS",
            help="Kill a solve after this long.",
        ),
        flags.solver,
    ):
        command = option(command)
    return command


def _workers(command: flags.Command) -> flags.Command:
    jobs = click.option(
        "--jobs", "-j", type=click.IntRange(min=1), metavar="N", help="Default: one for each core."
    )
    return jobs(click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster.")(command))


def _runner(
    settings: TrialSettings,
    jobs: int | None,
    scheduler: str | None,
    say: Callable[[str], None],
    one_thread: bool = False,
) -> Callable[[Iterable[Sequence[Trial]], int], Finished]:
    """It takes the waves, and the most trials that one may have."""
    from .._studies import cluster, local

    if jobs and scheduler:
        raise click.UsageError("--jobs is for this machine; a cluster runs as many solves as it has threads")
    if scheduler:
        return lambda waves, _: cluster.run_on_cluster(waves, settings, scheduler, say)
    count = jobs or usable_cores()
    return lambda waves, most: local.run_locally(waves, settings, min(count, most), one_thread or count > 1)


@contextmanager
def _progress(
    finished: Generator[Item, None, None], count: int, quiet: bool = False
) -> Iterator[Iterator[Item]]:
    hidden = quiet or not sys.stderr.isatty()
    with (
        closing(finished),
        click.progressbar(finished, count, show_pos=True, file=sys.stderr, hidden=hidden) as bar,
    ):
        yield iter(bar)


@click.command(short_help="Try every method on one model.")
@click.argument("model", metavar="IN.nl")
@click.argument("options", nargs=-1, metavar="[key=value]...")
@click.option("--method", "-m", "methods", multiple=True, metavar="M", help="Only these. Default: all.")
@click.option("--solve", is_flag=True, help="Also solve with each, one after another.")
@click.option("--plot", metavar="FILE", help="Also draw the comparison: .png, .svg or .pdf.")
@click.option("--json", "as_json", is_flag=True, help="Print JSON.")
@_settings
@_retry
def compare(
    model: str, methods: tuple[str, ...], solve: bool, plot: str | None, as_json: bool, **choices: Any
) -> int:
    """Reduces IN.nl with every method, and prints one table. Each key=value goes to the solver.

    \b
    Examples:
      nlpresolve compare model.nl
      nlpresolve compare model.nl --solve --time-limit 60 --plot methods.png
      nlpresolve compare model.nl --solve --solver cyipopt -m none,d2,auto
    """
    from .._formats import files
    from .._formats.load import find_model
    from .._formats.save import format_json
    from .._insight import pictures
    from .._studies import compare as comparison
    from .._studies import compare_plot
    from .._studies.local import run_locally
    from .._studies.trials import Trial, TrialSettings, chosen_methods, warm_up

    settings, names = TrialSettings(**choices), chosen_methods(methods or ["all"])
    for option in settings.options:
        if "=" not in option:
            raise click.UsageError(f"{option!r} is not key=value; compare takes one model, and batch many")
    if not solve and (settings.options or settings.solver or settings.retry or settings.time_limit):
        raise click.UsageError("solver options, --solver, --retry and --time-limit need --solve")
    if solve and files.is_stream(find_model(model)):
        raise click.UsageError("--solve reads the model once for each method, so it needs a plain file")
    if plot:
        files.require_distinct([find_model(model)], [files.PIPE, plot])
        pictures.prepare(plot)

    loaded = nlpresolve.read(model)
    warm_up()
    reports = {name: comparison.reduce_with(loaded, name, settings) for name in names}
    del loaded
    if solve:
        trials = [Trial(model, name) for name in names]
        with _progress(run_locally([trials], settings, 1, one_thread=False), len(names)) as finished:
            for (_, name, _), result in finished:
                reports[name] = comparison.with_result(reports[name], result)
    found = list(reports.values())
    click.echo(format_json(found).strip() if as_json else "\n".join(comparison.describe(found)))
    if plot:
        pictures.save(compare_plot.draw(pictures.caption(model), found), plot)
    if any(report["status"] == "infeasible" for report in found):
        return console.INFEASIBLE
    return console.NOT_SOLVED if solve and all(r["solve"]["status"] != "solved" for r in found) else 0


@click.command(short_help="Solve many models with many methods, in parallel.")
@click.argument("arguments", nargs=-1, required=True, metavar="FILE... [key=value]...")
@click.option("--output", "-o", metavar="RESULTS.csv", required=True, help="Appended to as solves end.")
@click.option(
    "--method", "-m", "methods", multiple=True, metavar="M", help="Repeat it, or say all. Default: auto."
)
@_workers
@_settings
@_retry
@flags.quiet
def batch(
    arguments: tuple[str, ...],
    output: str,
    methods: tuple[str, ...],
    jobs: int | None,
    scheduler: str | None,
    quiet: bool,
    **choices: Any,
) -> None:
    """Solves each file with each method. Run the same command again to resume after an interruption.

    Each key=value goes to the solver. A bad file or a crashed solver costs one row.

    \b
    Examples:
      nlpresolve batch sweep/*.nl -m none -m auto -o results.csv
      nlpresolve batch sweep/*.nl -m all --time-limit 60 -o results.csv tol=1e-6
      nlpresolve batch sweep/*.nl --scheduler tcp://HOST:8786 -o results.csv
    """
    from .._formats import files
    from .._formats.load import find_model
    from .._studies import batch as study
    from .._studies import results
    from .._studies.trials import Trial, TrialSettings, chosen_methods

    models, options = study.split_arguments(arguments)
    settings, names = TrialSettings(options=options, **choices), chosen_methods(methods or ["auto"])
    files.require_distinct([find_model(model) for model in models], [output])
    trials, say = (
        [Trial(model, name) for model in models for name in names],
        console.silent if quiet else console.say,
    )
    run = _runner(settings, jobs, scheduler, say)
    with results.open_results(output) as stored:
        left = study.remaining(trials, stored.rows, settings, output)
        if len(left) < len(trials):
            say(f"{output} already has {len(trials) - len(left):,} of the {len(trials):,} results")
        if left:
            with _progress(run([left], len(left)), len(left), quiet) as finished:
                for trial, result in finished:
                    stored.append(results.row_of(trial, result, settings))
    for trouble in study.troubles(trials, stored.rows):
        console.say(f"warning: {trouble}")
    if not quiet:
        click.echo("\n".join(study.summary(models, names, stored.rows)), err=output == files.PIPE)


@click.command(short_help="Solve one model for many values of its parameters.")
@click.argument("model", metavar="IN.nl")
@click.argument("options", nargs=-1, metavar="[key=value]...")
@click.option(
    "--vary", multiple=True, metavar="NAME=LOW:HIGH:COUNT", help="Evenly spaced values. Repeat it for a grid."
)
@click.option("--points", metavar="IN.csv", help="Names in the first line, then a line for each point.")
@click.option("--show", multiple=True, metavar="PATTERN", help="Also write these variables.")
@click.option("--output", "-o", metavar="OUT.csv", required=True, help="Appended to as points are solved.")
@click.option("--plot", metavar="FILE", help="Also draw the map of solved points: .png, .svg or .pdf.")
@click.option("--method", "-m", default="default", metavar="M", help="As for solve.")
@_workers
@_settings
@click.option("--retry/--no-retry", default=True, help="After a failure, take smaller steps and other ways.")
@flags.quiet
def sweep(
    model: str,
    vary: tuple[str, ...],
    points: str | None,
    show: tuple[str, ...],
    output: str,
    plot: str | None,
    method: str,
    jobs: int | None,
    scheduler: str | None,
    quiet: bool,
    **choices: Any,
) -> None:
    """Solves IN.nl at each point, starting from a solved neighbour. Run the same command again to resume.

    A parameter is a variable whose bounds in IN.nl are equal. Each key=value goes to the solver.

    \b
    Examples:
      nlpresolve sweep plant.nl --vary feed=1:3:11 --vary price=0:5:11 -o out.csv --plot map.png
      nlpresolve sweep plant.nl --points cases.csv --show 'flow[*]' -o out.csv tol=1e-6
    """
    from .._formats import files
    from .._formats.load import find_model
    from .._insight import pictures
    from .._reduce.methods import find_method
    from .._studies import results, sweep_plot
    from .._studies.points import parse_range, read_points
    from .._studies.sweep import Sweep
    from .._studies.trials import TrialSettings

    settings, say = TrialSettings(**choices), console.silent if quiet else console.say
    for option in settings.options:
        if "=" not in option:
            raise click.UsageError(f"{option!r} is not key=value; sweep takes one model")
    if not (vary or points):
        raise click.UsageError("give the points with --vary or --points")
    if files.is_stream(file := find_model(model)):
        raise click.UsageError("each worker reads the model, so sweep needs a plain file")
    files.require_distinct([file, *filter(None, [points])], [output, *filter(None, [plot])])
    if plot:
        pictures.prepare(plot)
    run = _runner(settings, jobs, scheduler, say, one_thread=True)  # more threads would change last digits
    factors = [*([read_points(points)] if points else []), *map(parse_range, vary)]
    study = Sweep(file, find_method(method).name, settings, factors, show)
    with results.open_results(output, study.kind) as stored:
        study.resume(stored)
        left, count = len(study.left), len(set(study.points))
        if left < count:
            say(f"{output} already has {count - left:,} of the {count:,} points")
        if left:
            with _progress(study.run(stored, lambda waves: run(waves, left)), left, quiet) as finished:
                list(finished)
        study.finish(stored)
    if plot:
        pictures.save(sweep_plot.draw(pictures.caption(model), study), plot)
    say(study.summary())
