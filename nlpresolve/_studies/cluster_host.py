"""The task that a Dask worker runs. It keeps its process for the study's next task."""

from __future__ import annotations

import gzip
import os
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import replace
from threading import Timer

from .._formats import files
from .._system.scratch import scratch_folder
from .trials import Trial, TrialResult, TrialSettings
from .worker import CancelledError, Worker

EXTENSIONS = (".nl", ".col", ".row")
_IDLE_SECONDS = 20  # after these the study has probably gone; if not, a new process costs it little


class _Bench:
    """A process, and a folder for its model."""

    def __init__(self, study: str, settings: TrialSettings) -> None:
        self.study, self._resources, self._file = study, ExitStack(), ""
        self.is_unwanted: Callable[[], bool] = bool
        self._stub = os.path.join(self._resources.enter_context(scratch_folder()), "model")
        self._worker = Worker(settings, lambda: self.is_unwanted(), one_thread=True)
        self._resources.callback(self._worker.close)
        self.close = self._resources.close

    def run(self, parcel: dict[str, bytes], trial: Trial) -> TrialResult:
        stub, file = self._stub, trial.file
        if file != self._file:
            files.write_files(
                {stub + e: gzip.decompress(parcel[e]) if e in parcel else files.ABSENT for e in EXTENSIONS}
            )
            self._file = file
        result = self._worker.run(trial._replace(file=stub + ".nl"))
        return replace(
            result, message=result.message.replace(stub + ".nl", file).replace(stub, files.stem(file))
        )


_idle: dict[Timer, _Bench] = {}  # threads need no lock: a bench belongs to the one that pops it


def _take(study: str) -> _Bench | None:
    for timer, bench in _idle.copy().items():
        if bench.study == study and _idle.pop(timer, None) is bench:
            timer.cancel()
            return bench
    return None


def _put_aside(bench: _Bench) -> None:
    def expire() -> None:
        if _idle.pop(timer, None):
            bench.close()

    timer = Timer(_IDLE_SECONDS, expire)
    timer.daemon, _idle[timer] = True, bench
    timer.start()


def dismiss(study: str) -> None:
    while bench := _take(study):
        bench.close()


def run_parcel(
    study: str, parcel: dict[str, bytes], trial: Trial, settings: TrialSettings
) -> TrialResult | None:
    """It gives up once its client or the scheduler has gone."""
    from distributed import get_worker

    host = get_worker()
    task, bench = host.state.tasks[host.get_current_task()], _take(study) or _Bench(study, settings)
    bench.is_unwanted = lambda: (
        task.state == "cancelled" or host.status.name in ("closing", "closed", "failed")
    )
    with ExitStack() as on_failure:
        on_failure.callback(bench.close)
        try:
            result = bench.run(parcel, trial)
        except CancelledError:
            return None
        on_failure.pop_all()
    _put_aside(bench)
    return result
