"""The command: runs what is missing, then renders all that is there."""

from collections.abc import Sequence
from pathlib import Path

import click

from benchmarks.shared import MISSING, SHARED, has_shared
from nlpresolve import NlpresolveError
from nlpresolve._formats.files import write_files
from nlpresolve._insight import pictures

from .figures import figures
from .runs import Runs
from .sources import OwnModels, PaperModels, Source
from .store import METHODS, Store
from .tables import Tables

_PARTS = ("structure", "runtime", "convergence")
_RESULTS = Path(__file__).resolve().parents[2] / "results" / "reproduce"


def _chosen(text: str | None, known: Sequence[str], flag: str) -> Sequence[str]:
    names = known if text is None else text.lower().split(",")
    if unknown := [name for name in names if name not in known]:
        raise click.BadParameter(
            f"there is no {unknown[0]!r}; choose from {', '.join(known)}", param_hint=flag
        )
    return names


def _render(source: Source, store: Store) -> None:
    path = store.made() / "tables.md"
    write_files({str(path): Tables(source, store).document().encode()})
    click.echo(f"wrote {path}")
    pictures.prepare(str(path.with_suffix(".png")))
    for name, figure in figures(source, store):
        pictures.save(figure, str(store.folder / name))
        click.echo(f"wrote {store.folder / name}")


@click.command(context_settings={"help_option_names": ["-h", "--help"]})
@click.option("--parts", metavar="LIST", help=f"Of {', '.join(_PARTS)}. Structure includes the bounds.")
@click.option("--models", metavar="LIST", help="Default: all.")
@click.option("--methods", metavar="LIST", help=f"Of {', '.join(METHODS)}. Sweeps leave out auto and max.")
@click.option("--time-limit", type=click.FloatRange(0, min_open=True), default=30.0, show_default=True)
@click.option(
    "--jobs", type=click.IntRange(min=1), help="Solves at once in a sweep. Default: one for each core."
)
@click.option("--solver", help="Default: cyipopt for run times, if installed, and ipopt for sweeps.")
@click.option("--own", is_flag=True, help="Use the project's own models, even if the paper's are there.")
@click.option("--small", is_flag=True, help="Use the project's own models at their small sizes.")
@click.option("--render-only", is_flag=True, help="Run nothing; make tables and figures of what is stored.")
@click.option(
    "--results", type=click.Path(file_okay=False, path_type=Path), help="Default: results/reproduce."
)
def main(
    parts: str | None,
    models: str | None,
    methods: str | None,
    time_limit: float,
    jobs: int | None,
    solver: str | None,
    own: bool,
    small: bool,
    render_only: bool,
    results: Path | None,
) -> None:
    """Makes the paper's tables and figures. A LIST has commas, and the time limit is in seconds.

    Stored results are never run again, so repeat the command to resume, and delete a result to redo it.
    """
    if not (own or small or has_shared()):
        click.echo(f"{MISSING}; using the project's own models", err=True)
    source: Source = OwnModels(small) if own or small or not has_shared() else PaperModels(SHARED)
    store = Store((results or _RESULTS) / source.name)
    runs = Runs(
        source, store, _chosen(methods, METHODS, "--methods") if methods else None, time_limit, solver, jobs
    )
    chosen_parts, chosen_models = (
        _chosen(parts, _PARTS, "--parts"),
        _chosen(models, source.models, "--models"),
    )
    try:
        for part in () if render_only else chosen_parts:
            for model in chosen_models:
                getattr(runs, part)(model)
        _render(source, store)
    except NlpresolveError as error:
        raise click.ClickException(str(error)) from None


if __name__ == "__main__":
    main(prog_name="python -m benchmarks.reproduce")
