"""What a worker process does: it answers each trial with its result."""

import warnings
from dataclasses import asdict
from time import perf_counter
from typing import Any

from .._api import solve
from .._engines.options import Options
from .._errors import NlpresolveError, SolverError, describe_internal_error
from .._system.channel import Parent
from .legs import Legs
from .trials import Leg, Trial, TrialResult, TrialSettings, warm_up


def _answer(trial: Trial, settings: TrialSettings, legs: Legs) -> dict[str, Any]:
    began = perf_counter()
    try:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            options = Options.gather(settings.options)
            arguments: dict[str, Any] = {
                "solver": settings.solver,
                "options": options.but(own={}),
                "schur": options.schur,
                "retry": settings.retry,
                "keep": settings.keep,
                "paper": settings.is_paper(trial.method),
            }
            if trial.leg:
                ended, more = legs.solve(trial, trial.leg, arguments)
            else:
                ended, more = solve(trial.file, trial.method, **arguments)._result, {}
    except SolverError as error:
        return {"no_solver": str(error)}
    except (NlpresolveError, MemoryError) as error:
        return asdict(TrialResult("error", str(error) or "not enough memory", perf_counter() - began))
    except Exception as error:
        message = f"internal error: {describe_internal_error(error)}"
        return asdict(TrialResult("error", message, perf_counter() - began))
    answer = ended.verdict.answer
    notes = [answer.message.removeprefix("nlpresolve: "), *(f"warning: {w.message}" for w in caught)]
    return asdict(
        TrialResult(
            "crashed" if ended.exit_code else answer.status,
            " ".join("; ".join(dict.fromkeys(notes)).split()),
            seconds=perf_counter() - began,
            objective=ended.objective,
            iterations=ended.iterations,
            variables=ended.original.n_vars,
            eliminated=ended.n_eliminated,
            answered_by=ended.method,
            phases=dict(ended.seconds),
            **more,
        )
    )


def serve() -> None:
    parent = Parent()
    warm_up("nlpresolve._pipeline.solve", "nlpresolve._reduce.presolve")
    parent.send({})
    with Legs() as legs:
        while message := parent.receive():
            file, method, leg, settings = message
            parent.send(_answer(Trial(file, method, leg and Leg(*leg)), TrialSettings(**settings), legs))
