"""The .col and .row files beside a model."""

import os
import warnings

from .._errors import InputError, NlpresolveWarning
from .files import as_plain_text, read_bytes

_STALE_SECONDS = 600  # a modelling tool writes names and model within moments of each other


def read_names(
    model_path: str, path: str, counts: tuple[int, ...], longest: int, hidden_names: bool = False
) -> tuple[str, ...] | None:
    """The names in a file, or None with a warning if they belong to another model.

    `counts` are the lengths that the list may have. `longest` is the length of the longest name by
    the model's header, which is 0 if the model was written without names. With `hidden_names`, that
    name may be one that the file does not list.
    """
    found = next((name for name in (path, path + ".gz") if os.path.isfile(name)), None)
    if found is None:
        return None
    try:
        data = as_plain_text(read_bytes(found))
    except InputError as error:
        warnings.warn(f"{error}; the names are ignored", NlpresolveWarning, stacklevel=2)
        return None
    text = _decode(data)
    names = tuple(filter(None, map(str.strip, text.removesuffix("\x1a").split("\n"))))
    if not names and not longest and counts[0]:  # Pyomo's newer interface leaves such files
        return None
    if "\0" in text:
        reason = "it is not a text file"
    elif len(names) not in counts:
        reason = f"it has {len(names)} names where the model needs {counts[0]}"
    elif longest and names and not _fits(names, longest, hidden_names or len(names) < counts[0]):
        reason = f"its longest name does not have the {longest} characters that the model's header states"
    elif not longest and os.path.getmtime(found) < os.path.getmtime(model_path) - _STALE_SECONDS:
        reason = "it is older than the model, whose header announces no names"
    else:
        return names
    warnings.warn(f"{found}: ignored, since {reason}", NlpresolveWarning, stacklevel=2)
    return None


def _decode(data: bytes) -> str:
    """UTF-8, or else Windows-1252."""
    if data.isascii():  # the same in both, and importing ftfy takes over half as long as importing NumPy
        return data.decode()
    import ftfy

    return ftfy.guess_bytes(data)[0]


def _fits(names: tuple[str, ...], longest: int, may_be_shorter: bool) -> bool:
    """Producers count characters or bytes."""
    characters = max(map(len, names))
    return characters == longest or (
        characters < longest and (may_be_shorter or longest <= longest_name(names))
    )


def longest_name(names: tuple[str, ...] | None) -> int:
    if not names:
        return 0
    return max(map(len, names if "".join(names).isascii() else map(str.encode, names)))


def format_names(names: tuple[str, ...]) -> bytes:
    return "\n".join((*names, "")).encode()
