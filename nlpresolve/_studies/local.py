"""Runs trials in processes on this machine."""

import threading
from collections.abc import Iterable, Sequence
from contextlib import closing, suppress
from queue import SimpleQueue

from .._engines.discovery import find_solver
from .trials import Finished, Trial, TrialResult, TrialSettings
from .worker import CancelledError, Worker


def run_locally(
    waves: Iterable[Sequence[Trial]], settings: TrialSettings, jobs: int, one_thread: bool
) -> Finished:
    """Yields results as they come, and takes the next wave after the last. Closing it ends every process."""
    find_solver(settings.solver)
    stop = threading.Event()
    waiting: SimpleQueue[Trial | None] = SimpleQueue()
    finished: SimpleQueue[tuple[Trial, TrialResult] | Exception] = SimpleQueue()

    def drive() -> None:
        try:
            with closing(Worker(settings, stop.is_set, one_thread)) as worker, suppress(CancelledError):
                worker.start()  # now, so that no later wave waits for it
                while (trial := waiting.get()) and not stop.is_set():
                    finished.put((trial, worker.run(trial)))
        except Exception as error:
            finished.put(error)

    threads = [threading.Thread(target=drive) for _ in range(jobs)]
    try:
        for thread in threads:
            thread.start()
        for wave in waves:
            for trial in wave:
                waiting.put(trial)
            for _ in wave:
                item = finished.get()
                if isinstance(item, Exception):
                    raise item
                yield item
    finally:
        stop.set()
        for _ in threads:
            waiting.put(None)
        for thread in threads:
            if thread.is_alive():
                thread.join()
