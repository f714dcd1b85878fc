"""What a worker process does: it answers each line of JSON, a trial, with another, its outcome."""

import json
import os
import signal
import sys
import threading
import warnings
from dataclasses import asdict
from queue import SimpleQueue
from time import perf_counter
from typing import Any

from .._errors import NlpresolveError, SolverError
from .._solvers.options import Options
from .._solvers.request import Request
from .._solvers.solve import solve_file
from .trials import Outcome, Settings, warm_up


def _answer(file: str, method: str, fields: dict[str, Any]) -> dict[str, Any]:
    settings, began = Settings(**fields), perf_counter()
    try:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            ended = solve_file(file, _request(method, settings))
        if ended.error:
            raise ended.error
    except SolverError as error:
        return {"no_solver": str(error)}
    except Exception as error:
        kind = "" if isinstance(error, NlpresolveError) else f"{type(error).__name__}: "
        return asdict(Outcome("error", f"{kind}{error}", perf_counter() - began))
    notes = [ended.answer.message.removeprefix("nlpresolve: "), *(f"warning: {w.message}" for w in caught)]
    return asdict(
        Outcome(
            "crashed" if ended.crashed else ended.answer.status,
            " ".join("; ".join(dict.fromkeys(notes)).split()),
            seconds=perf_counter() - began,
            objective=ended.objective,
            iterations=ended.iterations,
            variables=ended.original.n_vars,
            eliminated=len(ended.presolved.map.eliminations.col) if ended.presolved else 0,
            answered_by=ended.method,
            phases=dict(ended.seconds),
        )
    )


def _request(method: str, settings: Settings) -> Request:
    return Request(
        Options.gather(settings.options),
        method,
        solver=settings.solver,
        retry=settings.retry,
        keep=settings.keep,
        paper=settings.is_paper(method),
    )


def _listen(requests: SimpleQueue[bytes]) -> None:
    """Standard input ends when the study stops us, and also when it is killed."""
    with open(os.dup(0), "rb") as lines:
        for line in lines:
            requests.put(line)
    signal.pthread_kill(threading.main_thread().ident or 0, signal.SIGTERM)


def serve() -> None:
    replies = os.dup(1)
    os.dup2(2, 1)  # a solver in this process prints where it likes
    requests: SimpleQueue[bytes] = SimpleQueue()
    threading.Thread(target=_listen, args=(requests,), daemon=True).start()
    warm_up(*sys.argv[1:])
    with open(replies, "w", buffering=1) as stream:
        print("{}", file=stream)
        while True:
            print(json.dumps(_answer(*json.loads(requests.get()))), file=stream)
