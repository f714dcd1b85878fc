"""Runs trials in processes on this machine."""

import threading
from collections import deque
from collections.abc import Generator, Sequence
from contextlib import closing, suppress
from queue import SimpleQueue

from .._engines.solver import find_solver
from .trials import Trial, TrialResult, TrialSettings
from .worker import CancelledError, Worker


def run_locally(
    trials: Sequence[Trial], settings: TrialSettings, jobs: int
) -> Generator[tuple[Trial, TrialResult], None, None]:
    """Yields results as they come. Closing the generator ends every process."""
    find_solver(settings.solver)
    waiting, stop = deque(trials), threading.Event()
    finished: SimpleQueue[tuple[Trial, TrialResult] | Exception] = SimpleQueue()

    def drive() -> None:
        try:
            with (
                closing(Worker(settings, stop.is_set, one_thread=jobs > 1)) as worker,
                suppress(CancelledError),
            ):
                while not stop.is_set() and (trial := take()):
                    finished.put((trial, worker.run(trial)))
        except Exception as error:
            finished.put(error)

    def take() -> Trial | None:
        try:
            return waiting.popleft()
        except IndexError:
            return None

    threads = [threading.Thread(target=drive) for _ in range(min(jobs, len(trials)))]
    try:
        for thread in threads:
            thread.start()
        for _ in trials:
            item = finished.get()
            if isinstance(item, Exception):
                raise item
            yield item
    finally:
        stop.set()
        for thread in threads:
            if thread.is_alive():
                thread.join()
