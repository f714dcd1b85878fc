"""Runs trials on a Dask cluster. Each task carries its model, so the machines need no shared disk."""

import gzip
import logging
import os
from collections.abc import Callable, Generator, Sequence
from contextlib import closing
from dataclasses import replace
from functools import lru_cache
from typing import Any

from .._errors import InputError, SolverError
from .._formats import files
from .._formats.load import find_model
from .._system.scratch import scratch_folder
from .trials import Trial, TrialResult, TrialSettings
from .worker import CancelledError, Worker

_CONNECT_SECONDS = 10
_TASKS_PER_THREAD = 2  # enough to keep workers busy, without holding every model in memory


def run_on_cluster(
    trials: Sequence[Trial], settings: TrialSettings, address: str, say: Callable[[str], None]
) -> Generator[tuple[Trial, TrialResult], None, None]:
    """Yields results as they come. The scheduler gives a lost worker's trials to another."""
    try:
        import distributed
    except ImportError:
        raise InputError("--scheduler needs Dask; install it with `pip install distributed`") from None
    logging.disable(logging.ERROR)  # or Dask's tracebacks would bury our own message
    try:
        client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise SolverError(f"cannot reach a Dask scheduler at {address}: {error}") from None
    with client:
        if not client.nthreads():
            say(f"waiting for workers to join {address}")
        try:
            yield from _feed(client, distributed.as_completed(loop=client.loop), trials, settings)
        except (OSError, distributed.CancelledError):
            raise SolverError(f"lost the scheduler at {address}; run again to resume") from None
        except ImportError as error:
            raise SolverError(f"the cluster needs nlpresolve on every machine: {error}") from None


def _feed(
    client: Any, completed: Any, trials: Sequence[Trial], settings: TrialSettings
) -> Generator[tuple[Trial, TrialResult], None, None]:
    from distributed import KilledWorker

    running: dict[Any, Trial] = {}
    waiting, pack = list(reversed(trials)), lru_cache(1)(_pack)
    while waiting or running:
        room = _TASKS_PER_THREAD * max(sum(client.nthreads().values()), 1)
        while waiting and len(running) < room:
            trial = waiting.pop()
            try:
                parcel = pack(trial.file)
            except InputError as error:
                yield trial, TrialResult("error", str(error))
                continue
            future = client.submit(run_parcel, parcel, *trial, settings, pure=False)
            running[future] = trial
            completed.add(future)
        if running:
            future = next(completed)
            try:
                result = future.result()
            except KilledWorker:
                result = TrialResult("crashed", "several workers died while running it")
            yield running.pop(future), result


def _pack(file: str) -> dict[str, bytes]:
    """A model and its names, gzipped, by extension."""
    model = find_model(file)
    paths = {".nl": model}
    for extension in (".col", ".row"):
        for path in (files.stem(model) + extension + ".gz", files.stem(model) + extension):
            if os.path.isfile(path):
                paths[extension] = path
    return {extension: gzip.compress(files.read_bytes(path), 1) for extension, path in paths.items()}


def run_parcel(
    parcel: dict[str, bytes], file: str, method: str, settings: TrialSettings
) -> TrialResult | None:
    """The task that a Dask worker runs. It gives up once its client or the scheduler has gone."""
    from distributed import get_worker

    host = get_worker()
    task = host.state.tasks[host.get_current_task()]

    def is_unwanted() -> bool:
        return task.state == "cancelled" or host.status.name in ("closing", "closed", "failed")

    with (
        scratch_folder() as folder,
        closing(Worker(settings, is_unwanted, one_thread=True)) as worker,
    ):
        stub = os.path.join(folder, "model")
        files.write_files({stub + extension: gzip.decompress(data) for extension, data in parcel.items()})
        try:
            result = worker.run(Trial(stub + ".nl", method))
        except CancelledError:
            return None
    return replace(result, message=result.message.replace(stub + ".nl", file).replace(stub, files.stem(file)))
