"""A temporary folder that goes away however this process ends."""

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress

from . import Guard


def scratch_places(others: Sequence[str] = ()) -> list[str]:
    """In order of preference. `tempfile` would choose one, whether it has room or not."""
    named = map(os.environ.get, ("TMPDIR", "TEMP", "TMP"))
    return list(dict.fromkeys(map(os.path.abspath, filter(None, (*named, "/tmp", *others, ".")))))


@contextmanager
def scratch_folder(place: str = "", keep: bool = False) -> Iterator[str]:
    place = place or scratch_places()[0]
    folder = os.path.join(place, f"nlpresolve-{os.urandom(6).hex()}")
    guard = None if keep else Guard(folder)
    try:
        os.mkdir(folder, 0o700)
        yield folder
    finally:
        if guard:
            with suppress(OSError):  # much quicker than the guard, which gets what this leaves
                for name in os.listdir(folder):
                    os.remove(os.path.join(folder, name))
                os.rmdir(folder)
            guard.close(is_needed=os.path.exists(folder))
