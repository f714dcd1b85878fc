"""The commands that show a model or a reduction."""

import click

import nlpresolve

from . import console, flags

_STATS = {
    "variables": "variables",
    "integer_variables": "  integer",
    "constraints": "constraints",
    "equalities": "  equalities",
    "nonlinear_constraints": "  nonlinear",
    "jacobian_nonzeros": "Jacobian nonzeros",
    "linear_nonzeros": "  linear",
    "nonzeros_per_row": "nonzeros per row",
    "linear_nonzeros_per_row": "  linear",
    "hessian_nonzeros": "Hessian nonzeros (lower triangle)",
}


@click.command(short_help="Say what is wrong with a model, or with a failed answer.")
@click.argument("model", metavar="IN.nl")
@click.argument("answer", metavar="[IN.sol]", required=False)
@flags.libraries
@click.option("--all", "everything", is_flag=True, help="Do not keep to one screen.")
@click.option("--json", "as_json", is_flag=True, help="Print JSON, with every name.")
def diagnose(model: str, answer: str | None, everything: bool, as_json: bool) -> int:
    """Looks for what keeps a model from being solved, and names the rows and variables behind it.

    It finds over- and underspecified parts, dependent rows, proofs of infeasibility, expressions that cannot
    be evaluated, and bad scaling. With the answer of a failed solve, it also looks at where the solver gave
    up. The exit code is 1 if it finds an error.

    \b
    Examples:
      nlpresolve diagnose model.nl
      nlpresolve diagnose model.nl model.sol --all
    """
    from .._formats.save import format_json

    found = nlpresolve.diagnose(model, answer)
    click.echo(format_json(found.report).decode().rstrip() if as_json else found._report.text(everything))
    return console.NOT_SOLVED if found.has_errors else 0


@click.command(short_help="Count a model's variables, rows and nonzeros.")
@click.argument("model", metavar="IN.nl")
@click.option("--json", "as_json", is_flag=True, help="Print JSON.")
def stats(model: str, as_json: bool) -> None:
    """Prints the size and sparsity of a model, counted from its expressions.

    Hessian nonzeros are those of the Lagrangian's lower triangle, diagonal included.

    \b
    Examples:
      nlpresolve stats model.nl
      nlpresolve -q -m d2 model.nl - | nlpresolve stats - --json
    """
    from .._formats.save import format_json
    from .._insight.tables import number, table

    counts = nlpresolve.read(model).stats()
    if as_json:
        click.echo(format_json(counts), nl=False)
        return
    rows = [
        (label, "too many" if counts[key] is None else number(counts[key], ".2f" if "per" in key else ","))
        for key, label in _STATS.items()
    ]
    click.echo("\n".join(table(rows)))


@click.command(short_help="Say what became of a variable or row, and why.")
@click.argument("map_path", metavar="OUT.nlmap")
@click.argument("name", required=False)
@click.option("--all", "everything", is_flag=True, help="Do not cut long lists short.")
def explain(map_path: str, name: str | None, everything: bool) -> None:
    """Explains a reduction in the model's own names, or the proof that the model is infeasible.

    NAME is a variable, a row or a family of them; * and ? are wildcards. Without it, you get a summary by
    family. A model without names has variables x0, x1, ... and rows r0, r1, ...

    \b
    Examples:
      nlpresolve explain small.nlmap
      nlpresolve explain small.nlmap 'flow[3]'
      nlpresolve explain small.nlmap 'unit[*].temperature' --all
    """
    from .._errors import InputError
    from .._formats.nlmap import read_map
    from .._insight import explain as explanation

    if map_path.endswith((".nl", ".nl.gz")):
        raise InputError(f"{map_path}: explain reads the .nlmap file that `nlpresolve IN.nl OUT.nl` writes")
    click.echo("\n".join(explanation.explain(read_map(map_path), name, everything)))


@click.command(short_help="Draw the incidence matrix, before and after.")
@click.argument("model", metavar="IN.nl")
@click.argument("reduced", metavar="[OUT.nl]", required=False)
@click.option("--output", "-o", metavar="FILE", required=True, help="The picture: .png, .svg or .pdf.")
@click.option("--method", "-m", metavar="M", help="Reduce with this method, in place of reading OUT.nl.")
@click.option(
    "--blocks", is_flag=True, help="Show the equalities in block-triangular form, and mark the faults."
)
@flags.paper
def plot(model: str, reduced: str | None, output: str, method: str | None, blocks: bool, paper: bool) -> None:
    """Draws which variables are in which rows, with linear and nonlinear entries told apart.

    \b
    Examples:
      nlpresolve plot model.nl -o model.png
      nlpresolve plot model.nl small.nl -o both.png
      nlpresolve plot model.nl --method lm -o both.svg
      nlpresolve plot model.nl --blocks -o blocks.png
    """
    from .._formats import files
    from .._formats.load import find_model
    from .._formats.nl_read import parse_problem
    from .._formats.nl_write import format_problem
    from .._insight import incidence_plot, pictures

    if method and reduced:
        raise click.UsageError("give OUT.nl or --method, not both")
    if paper and not method:
        raise click.UsageError("--paper needs --method")
    files.require_distinct([find_model(path) for path in (model, reduced) if path], [output])
    pictures.prepare(output)
    loaded = nlpresolve.read(model)
    panels = [(pictures.caption(model), loaded._problem)]
    if reduced:
        panels.append((pictures.caption(reduced), nlpresolve.read(reduced)._problem))
    elif method:  # the picture shows the order of the file, which differs from that of presolve
        text = format_problem(nlpresolve.presolve(loaded, method, paper=paper)._layout)
        panels.append((f"after {method.lower()}", parse_problem(bytes(text), files.PIPE)))
    pictures.save(incidence_plot.draw(panels, blocks), output)
