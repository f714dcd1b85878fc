"""The commands that reduce, solve, restore and check. Those for looking and comparing load on demand."""

from dataclasses import asdict
from functools import partial
from importlib import import_module
from typing import Any

import click

import nlpresolve

from .._engines.options import option_file
from .._formats import files, load, save
from .._model.thresholds import CHECK_TOLERANCE
from .._system import keep_freed_pages
from .._timing import Seconds
from . import console, flags

_ON_DEMAND = {
    "diagnose": "inspection",
    "stats": "inspection",
    "explain": "inspection",
    "plot": "inspection",
    "compare": "studies",
    "batch": "studies",
    "sweep": "studies",
}
_SETTINGS = {"help_option_names": ["-h", "--help", "-?"]}


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return [*self.commands, *_ON_DEMAND]

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name in _ON_DEMAND:
            return getattr(import_module(f".{_ON_DEMAND[cmd_name]}", __package__), cmd_name)
        return self.commands.get(cmd_name)

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Options for reducing"):
            options = (option for option in reduce.params if isinstance(option, click.Option))
            formatter.write_dl([record for option in options if (record := option.get_help_record(ctx))])
        super().format_options(ctx, formatter)


@click.group(cls=_Commands, context_settings=_SETTINGS, subcommand_metavar="IN.nl OUT.nl | COMMAND [ARGS]...")
@click.version_option(nlpresolve.__version__, "-v", "--version", message="nlpresolve %(version)s")
def group() -> None:
    """Presolve for nonlinear programs: substitutes away the variables that equalities define.

    \b
    Solve, with the answer in the model's own terms:
      nlpresolve solve model.nl tol=1e-9
    \b
    Or step by step, with any AMPL solver:
      nlpresolve --method d2 model.nl small.nl
      ipopt small.nl -AMPL
      nlpresolve postsolve small.nlmap small.sol model.sol
    \b
    As the solver of Pyomo, JuMP or AMPL:
      nlpresolve STUB -AMPL presolve_method=auto presolve_solver=ipopt
    \b
    See which solvers are found, and which can take our factorisation:
      nlpresolve -v --verbose

    Exit codes: 0 done, 1 not solved or check failed, 2 bad usage or input, 3 proven infeasible,
    4 the solver could not be run, 5 internal error.
    """


@click.command(context_settings=_SETTINGS)
@click.argument("model", metavar="IN.nl")
@click.argument("output", metavar="OUT.nl")
@click.option("--map", "map_path", metavar="FILE", help="Where the map goes. Default: OUT.nlmap.")
@flags.reduction
def reduce(
    model: str,
    output: str,
    map_path: str | None,
    method: str | None,
    paper: bool,
    keep: tuple[str, ...],
    inline: bool,
    report: str | None,
    quiet: bool,
    verbose: bool,
) -> None:
    """Reduces IN.nl to OUT.nl, and writes the map that postsolve needs. Either may be - for a pipe."""
    outputs = [*save.model_paths(output).values(), save.map_path_for(output, map_path), report]
    files.require_distinct(load.input_files(model), list(filter(None, outputs)))
    write = partial(nlpresolve.write, path=output, map_path=map_path, inline=inline, report=report or None)
    try:
        reduction = nlpresolve.presolve(model, method or "auto", keep=keep, paper=paper)
    except nlpresolve.InfeasibleError as error:
        write(error._reduction)
        raise
    seconds = Seconds(reduction._seconds)
    with seconds.of("write"):
        write(reduction)
    if not quiet:
        console.say(reduction._presolved.summary())
    if not quiet and map_path is None and files.is_stream(output):
        console.say("no map was written; postsolve needs one, so name it with --map")
    if verbose:
        console.say(console.format_seconds(seconds))


@group.command(short_help="Reduce, solve, and answer in the model's own terms.")
@click.argument("model", metavar="IN.nl")
@click.argument("options", nargs=-1, metavar="[key=value]...")
@click.option("--output", "-o", metavar="FILE", help="Where the answer goes. Default: IN.sol.")
@flags.solver
@click.option(
    "--retry/--no-retry",
    default=None,
    help="After a failure, try other reductions and the original. Default: on.",
)
@click.option(
    "--schur",
    type=click.Choice(["auto", "yes", "no"], case_sensitive=False),
    is_flag=False,
    flag_value="yes",
    help="Give IPOPT our factorisation in the place of MUMPS. Default: auto.",
)
@click.option("--keep-files", is_flag=True, help="Keep the solver's files, and say where they are.")
@click.option("--plan", is_flag=True, help="Print the attempts that a solve would make, and solve nothing.")
@flags.reduction
def solve(model: str, options: tuple[str, ...], output: str | None, **choices: Any) -> int:
    """Reduces IN.nl, solves it, and writes the answer in its own terms. Each key=value goes to the solver.

    \b
    Examples:
      nlpresolve solve model.nl max_wall_time=60
      nlpresolve solve model.nl --solver bonmin -o answer.sol
      gunzip < model.nl.gz | nlpresolve solve - > model.sol
    """
    from .._engines.options import Options
    from .solving import solve_to_file  # the other commands start no solver

    for option in options:
        if option.endswith((".nl", ".sol", ".gz")) and "=" not in option:
            raise click.UsageError(
                f"{option!r} is not key=value; solve takes one model, and -o names the answer"
            )
    output = output or (files.PIPE if model == files.PIPE else files.stem(model) + ".sol")
    return solve_to_file(model, output, Options.gather(options), **choices)


@group.command(short_help="Turn an answer to the reduced model into one to the original.")
@click.argument("map_path", metavar="OUT.nlmap")
@click.argument("answer", metavar="OUT.sol")
@click.argument("output", metavar="IN.sol")
@flags.libraries
@flags.tolerance(None, "For each figure. Default: judge as solve does.")
@flags.quiet
def postsolve(map_path: str, answer: str, output: str, tolerance: float | None, quiet: bool) -> int:
    """Restores every variable and multiplier, and checks them on the original model.

    IN.sol is written after a failed solve too, with its status and last point.
    """
    files.require_distinct([map_path, answer], [output])
    solution = nlpresolve.postsolve(map_path, answer, tolerance=tolerance)
    nlpresolve.write(solution, output)
    return console.conclude(solution._result, quiet)


@group.command(short_help="Measure feasibility and the KKT residuals of an answer.")
@click.argument("model", metavar="IN.nl")
@click.argument("answer", metavar="IN.sol")
@flags.libraries
@flags.tolerance(CHECK_TOLERANCE, "For each of the three residuals.")
@click.option("--json", "as_json", is_flag=True, help="Print JSON.")
def check(model: str, answer: str, tolerance: float, as_json: bool) -> int:
    """Prints the worst primal, dual and slack residuals of an answer, and where they are."""
    result = nlpresolve.check(model, answer, tolerance=tolerance)
    lines = [f"objective  {result.objective:.12g}"]
    for name, value in (("primal", result.primal), ("dual", result.dual), ("slack", result.slack)):
        place = f"  at {result.worst[name]}" if name in result.worst else ""
        lines.append(f"{name:<11}" + ("not checked" if value is None else f"{value:.2e}{place}"))
    if result.descent:
        lines.append(f"descent    {result.descent:.2e}  at {result.worst['descent']}")
    if result.unchecked_rows:
        lines.append(f"unchecked  {result.unchecked_rows} rows, which nlpresolve cannot evaluate")
    if result.fractional_integers:
        lines.append(
            f"fractional {result.fractional_integers} integer variables, such as {result.worst['integers']}"
        )
    if result.broken_sets:
        lines.append(f"broken     {result.broken_sets} ordered sets, such as that of {result.worst['sets']}")
    lines.append(f"{'passed' if result.passed else 'FAILED'} at tolerance {tolerance:g}")
    click.echo(save.format_json(asdict(result)).decode().strip() if as_json else "\n".join(lines))
    return 0 if result.passed else console.NOT_SOLVED


@group.command("linear-solver", short_help="Print the options that give any IPOPT our factorisation.")
def linear_solver() -> None:
    """Prints the lines of an ipopt.opt with which IPOPT 3.14 uses nlpresolve's factorisation.

    \b
      nlpresolve linear-solver >> ipopt.opt
    """
    click.echo(option_file(nlpresolve.linear_solver_options()), nl=False)


def main(arguments: list[str]) -> int:
    """Without a command's name, the arguments are those of `reduce`."""
    keep_freed_pages()
    openers = (*group.commands, *_ON_DEMAND, *_SETTINGS["help_option_names"], "-v", "--version")
    is_group = not arguments or arguments[0] in openers
    try:
        return (group if is_group else reduce).main(arguments, "nlpresolve", standalone_mode=False)
    except click.ClickException as error:
        error.show()
        return console.BAD_INPUT
    except click.Abort as abort:
        raise abort.__cause__ or KeyboardInterrupt from None
