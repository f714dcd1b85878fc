"""A temporary folder that goes away however this process ends."""

import contextlib
import os
from collections.abc import Iterator, Sequence

from .._errors import OutputError
from . import Guard


def scratch_places(others: Sequence[str] = ()) -> list[str]:
    """In order of preference. `tempfile` would choose one, whether it has room or not."""
    named = map(os.environ.get, ("TMPDIR", "TEMP", "TMP"))
    return list(dict.fromkeys(map(os.path.abspath, filter(None, (*named, "/tmp", *others, ".")))))


@contextlib.contextmanager
def scratch_folder(place: str = "", keep: bool = False) -> Iterator[str]:
    place = place or scratch_places()[0]
    folder, guard = os.path.abspath(os.path.join(place, f"nlpresolve-{os.urandom(6).hex()}")), None
    try:
        os.mkdir(folder, 0o700)
    except OSError as error:
        raise OutputError(
            f"cannot make a temporary folder in {place}: {error.strerror}; set TMPDIR"
        ) from None
    try:
        guard = None if keep else Guard(folder)
        yield folder
    finally:
        for parent, folders, files in () if keep else os.walk(folder, topdown=False):
            with contextlib.suppress(OSError):
                for name in (
                    *files,
                    *(name for name in folders if os.path.islink(os.path.join(parent, name))),
                ):
                    os.remove(os.path.join(parent, name))
                os.rmdir(parent)
        if guard:
            guard.dismiss()
