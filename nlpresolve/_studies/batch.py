"""Which trials of a batch are still to run, and how the methods fared."""

import glob
import math
import os
import warnings
from collections.abc import Sequence
from statistics import fmean

from .._errors import InputError, NlpresolveWarning
from .._formats.files import PIPE
from .._insight.tables import number, table
from .results import CsvRow
from .trials import Trial, TrialSettings


def split_arguments(arguments: Sequence[str]) -> tuple[list[str], tuple[str, ...]]:
    """The files, each once, and the solver's options. A file's name may have an equals sign too."""
    models: dict[str, str] = {}
    options = []
    for argument in arguments:
        if "\n" in argument or "\r" in argument:
            raise InputError(f"{argument!r}: a name or option with a line break cannot go into the results")
        if argument == PIPE:
            raise InputError("batch reads files, not standard input")
        if "=" in argument and not (argument.endswith((".nl", ".gz")) or _is_model(argument)):
            options.append(argument)
            continue
        # The shells of Windows leave wildcards to the program.
        for model in (not _is_model(argument) and sorted(glob.glob(argument))) or [argument]:
            models.setdefault(os.path.abspath(model), model)
    if not models:
        raise InputError("batch needs at least one model")
    return list(models.values()), tuple(options)


def _is_model(stub: str) -> bool:
    return any(os.path.isfile(stub + extension) for extension in ("", ".nl", ".nl.gz"))


def _key(file: str, method: str) -> Trial:
    return Trial(os.path.abspath(file), method)


def _by_trial(rows: Sequence[CsvRow]) -> dict[Trial, CsvRow]:
    return {_key(row["file"], row["method"]): row for row in rows}


def remaining(
    trials: Sequence[Trial], stored: Sequence[CsvRow], settings: TrialSettings, path: str
) -> list[Trial]:
    """Refuses to mix results that cannot be compared."""
    ours = settings.describe()
    for row in stored:
        if (theirs := row.get("settings", ours)) != ours:
            raise InputError(
                f"{path}: its results have other settings ({theirs or 'the defaults'}); "
                "repeat those to resume, or choose another file"
            )
    limit = settings.time_limit or math.inf
    if cut := sum(row["status"] == "timeout" and _seconds(row) < limit - 1e-3 for row in stored):
        message = f"{path}: {cut:,} of its rows ran into a shorter time limit; delete them to run them again"
        warnings.warn(message, NlpresolveWarning, stacklevel=2)
    done = _by_trial(stored)
    return [trial for trial in trials if _key(trial.file, trial.method) not in done]


def _seconds(row: CsvRow) -> float:
    try:
        return float(row["seconds"])
    except ValueError:
        return math.nan


def summary(models: Sequence[str], methods: Sequence[str], rows: Sequence[CsvRow]) -> list[str]:
    """The virtual best takes, for each file, the fastest method that solved it."""
    found = _by_trial(rows)
    times = {
        method: {
            model: _seconds(row)
            for model in models
            if (row := found[_key(model, method)])["status"] == "solved"
        }
        for method in methods
    }
    by_model = {model: [solved[model] for solved in times.values() if model in solved] for model in models}
    times["virtual best"] = {model: min(seconds) for model, seconds in by_model.items() if seconds}
    cells = [("method", "solved", "share", "mean seconds when solved")]
    for method, solved in times.items():
        known = [seconds for seconds in solved.values() if not math.isnan(seconds)]
        count, mean = f"{len(solved):,} of {len(models):,}", fmean(known) if known else None
        cells.append((method, count, f"{len(solved) / len(models):.1%}", number(mean, ".3f")))
    return table(cells)


def troubles(trials: Sequence[Trial], rows: Sequence[CsvRow], most: int = 3) -> list[str]:
    """What went wrong apart from the solver's own verdicts, once for each file."""
    found = _by_trial(rows)
    bad = {
        trial.file: row.get("message", row["status"])
        for trial in trials
        if (row := found[_key(trial.file, trial.method)])["status"] in ("error", "crashed")
    }
    lines = [text if text.startswith(file) else f"{file}: {text}" for file, text in list(bad.items())[:most]]
    return lines + [f"{len(bad) - most:,} more files have errors or crashes"] * (len(bad) > most)
