"""A temporary folder that goes away however this process ends."""

import contextlib
import shutil
import tempfile
from collections.abc import Iterator

from .._errors import OutputError
from .._posix import Guard


@contextlib.contextmanager
def scratch_folder(keep: bool = False) -> Iterator[str]:
    """ASL takes an argument with `=` for an option, so such a TMPDIR gives way to the system's folder."""
    try:
        folder = tempfile.mkdtemp(prefix="nlpresolve-", dir="/tmp" if "=" in tempfile.gettempdir() else None)
    except OSError as error:
        raise OutputError(f"cannot make a temporary folder: {error.strerror}; set TMPDIR") from None
    guard = None
    try:
        guard = None if keep else Guard.of_folder(folder)
        yield folder
    finally:
        if not keep:
            shutil.rmtree(folder, ignore_errors=True)
        if guard:
            guard.dismiss()
