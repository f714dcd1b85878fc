"""What a worker process does: it answers each trial with its result."""

import warnings
from dataclasses import asdict
from time import perf_counter
from typing import Any

from .._api import solve
from .._engines.options import Options
from .._errors import NlpresolveError, SolverError, describe_internal_error
from .._system.channel import Parent
from .trials import TrialResult, TrialSettings, warm_up


def _answer(file: str, method: str, fields: dict[str, Any]) -> dict[str, Any]:
    settings, began = TrialSettings(**fields), perf_counter()
    try:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            options = Options.gather(settings.options)
            solution = solve(
                file,
                method,
                solver=settings.solver,
                options=options.but(own={}),
                schur=options.schur,
                retry=settings.retry,
                keep=settings.keep,
                paper=settings.is_paper(method),
            )
    except SolverError as error:
        return {"no_solver": str(error)}
    except (NlpresolveError, MemoryError) as error:
        return asdict(TrialResult("error", str(error) or "not enough memory", perf_counter() - began))
    except Exception as error:
        message = f"internal error: {describe_internal_error(error)}"
        return asdict(TrialResult("error", message, perf_counter() - began))
    ended = solution._result
    notes = [solution.message.removeprefix("nlpresolve: "), *(f"warning: {w.message}" for w in caught)]
    return asdict(
        TrialResult(
            "crashed" if ended.exit_code else solution.status,
            " ".join("; ".join(dict.fromkeys(notes)).split()),
            seconds=perf_counter() - began,
            objective=solution.objective,
            iterations=ended.iterations,
            variables=ended.original.n_vars,
            eliminated=ended.n_eliminated,
            answered_by=ended.method,
            phases=dict(ended.seconds),
        )
    )


def serve() -> None:
    parent = Parent()
    warm_up("nlpresolve._pipeline.solve", "nlpresolve._reduce.presolve")
    parent.send({})
    while trial := parent.receive():
        parent.send(_answer(*trial))
