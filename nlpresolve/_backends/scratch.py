"""A temporary folder that goes away however this process ends."""

import contextlib
import shutil
import tempfile
from collections.abc import Iterator

from .._errors import OutputError
from .._posix import Guard


@contextlib.contextmanager
def scratch_folder(keep: bool = False) -> Iterator[str]:
    try:
        folder = tempfile.mkdtemp(prefix="nlpresolve-")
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
