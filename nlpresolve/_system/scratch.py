"""A temporary folder that goes away however this process ends."""

import os
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager, nullcontext

from .._errors import OutputError
from . import Guard


def scratch_places(others: Sequence[str] = ()) -> list[str]:
    """In order of preference. `tempfile` would choose one, whether it has room or not."""
    named = map(os.environ.get, ("TMPDIR", "TEMP", "TMP"))
    return list(dict.fromkeys(map(os.path.abspath, filter(None, (*named, "/tmp", *others, ".")))))


@contextmanager
def scratch_folder(place: str = "", keep: bool = False) -> Iterator[str]:
    place = place or scratch_places()[0]
    folder = os.path.join(place, f"nlpresolve-{os.urandom(6).hex()}")
    with nullcontext() if keep else closing(Guard(folder)):
        try:
            os.mkdir(folder, 0o700)
        except OSError as error:
            raise OutputError(f"cannot make a temporary folder in {place}: {error.strerror}") from None
        yield folder
