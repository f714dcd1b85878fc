"""What a worker process does: it answers each line of JSON, a trial, with another, its result."""

import json
import os
import sys
import threading
import warnings
from dataclasses import asdict
from queue import SimpleQueue
from time import perf_counter
from typing import Any

from .._api import solve
from .._backends.options import Options
from .._backends.schur import setting_of
from .._errors import NlpresolveError, SolverError, describe_internal_error
from .._posix import terminate_main_thread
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
                options=options.without_own(),
                schur=setting_of(options),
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


def _listen(requests: SimpleQueue[bytes]) -> None:
    """Standard input ends when the study stops us, and also when it is killed."""
    with open(os.dup(0), "rb") as lines:
        for line in lines:
            requests.put(line)
    terminate_main_thread()


def serve() -> None:
    replies = os.dup(1)
    os.dup2(2, 1)  # a solver in this process prints where it likes
    requests: SimpleQueue[bytes] = SimpleQueue()
    threading.Thread(target=_listen, args=(requests,), daemon=True).start()
    warm_up("nlpresolve._pipeline.solve", *sys.argv[1:])
    with open(replies, "w", buffering=1) as stream:
        print("{}", file=stream)
        while True:
            print(json.dumps(_answer(*json.loads(requests.get()))), file=stream)
