"""Runs trials on a Dask cluster. Each task carries its model, so the machines need no shared disk."""

import gzip
import logging
import os
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from functools import lru_cache
from typing import Any

from .._errors import InputError, SolverError
from .._formats import files
from .._formats.load import find_model
from .cluster_host import EXTENSIONS, dismiss, run_parcel
from .trials import Finished, Trial, TrialResult, TrialSettings

_CONNECT_SECONDS = 10
_TASKS_PER_THREAD = 2  # enough to keep workers busy, without holding every model in memory


def run_on_cluster(
    waves: Iterable[Sequence[Trial]], settings: TrialSettings, address: str, say: Callable[[str], None]
) -> Finished:
    """As `run_locally`. The scheduler gives a lost worker's trials to another."""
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
            completed, pack = distributed.as_completed(loop=client.loop), lru_cache(1)(_pack)
            for wave in waves:
                yield from _feed(client, completed, wave, settings, pack)
            with suppress(OSError):  # the workers would do it a little later
                client.run(dismiss, client.id, on_error="ignore")
        except (OSError, distributed.CancelledError):
            raise SolverError(f"lost the scheduler at {address}; run again to resume") from None
        except ImportError as error:
            raise SolverError(f"the cluster needs nlpresolve on every machine: {error}") from None


def _feed(
    client: Any,
    completed: Any,
    trials: Sequence[Trial],
    settings: TrialSettings,
    pack: Callable[[str], dict[str, bytes]],
) -> Finished:
    from distributed import KilledWorker

    running: dict[Any, Trial] = {}
    waiting = list(reversed(trials))
    while waiting or running:
        room = _TASKS_PER_THREAD * max(sum(client.nthreads().values()), 1)
        while waiting and len(running) < room:
            trial = waiting.pop()
            try:
                parcel = pack(trial.file)
            except InputError as error:
                yield trial, TrialResult("error", str(error))
                continue
            future = client.submit(run_parcel, client.id, parcel, trial, settings, pure=False)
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
    for extension in EXTENSIONS[1:]:
        for path in (files.stem(model) + extension + ".gz", files.stem(model) + extension):
            if os.path.isfile(path):
                paths[extension] = path
    return {extension: gzip.compress(files.read_bytes(path), 1) for extension, path in paths.items()}
