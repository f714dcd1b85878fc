"""Finds and loads libraries by ASL's rules, except that an amplfunc.dll which nobody names is left alone.

The helper and the solver's worker use this, so it loads no NumPy.
"""

import os
import sys
from collections.abc import Mapping, Sequence

from .._system import load_library, variable

SETTINGS = (variable("ampl_funclibs"), "AMPLFUNC")  # the first that is set counts
_OWN_BITS, _OTHER_BITS = ("_64", "_32") if sys.maxsize > 2**32 else ("_32", "_64")


def named(flags: Sequence[str], environment: Mapping[str, str]) -> list[str]:
    """By the last `-i` among ASL's flags, or else by the environment: a line or a quotation for each."""
    given = [flag[2:] for flag in reversed(flags)] + [
        environment[key] for key in SETTINGS if key in environment
    ]
    text, names = "" if given[:1] in ([], ["-"]) else given[0], []
    while text := text.lstrip():
        if text[0] in "\"'":
            name, closed, text = text[1:].partition(text[0])
            if not (name and closed):
                break
        else:
            end = next((k for k, letter in enumerate(text) if letter < " "), len(text))
            name, text = text[:end].rstrip(" "), text[end + 1 :]
        names += [name] * bool(name)
    return names


def load(names: Sequence[str]) -> list[str]:
    """Lets each offer its functions to `_dispatch`. Returns what is wrong with those that cannot."""
    import ctypes

    entries, faults = [], []
    for name in names:
        fault = f"there is no {name}"
        for path in filter(os.path.isfile, _forms(name)):
            try:
                library = load_library(path)
                entries.append(getattr(library, "funcadd_ASL", None) or library.funcadd)
                break
            except OSError as error:
                fault = f"cannot load {error}"
            except AttributeError:
                fault = f"{path} has no funcadd"
        else:
            faults.append(fault)
    # Our kernel comes last, since it would settle for an older C++ library than theirs may need.
    from ._dispatch import register

    for entry in entries:
        register(ctypes.cast(entry, ctypes.c_void_p).value or 0)
    return faults


def _forms(name: str) -> list[str]:
    """A name may be a folder, and may have or lack the number of bits."""
    path = os.path.join(os.getcwd(), name)
    stem, extension = os.path.splitext(os.path.join(path, "amplfunc.dll") if os.path.isdir(path) else path)
    if extension and stem.endswith((_OWN_BITS, _OTHER_BITS)):
        stem = stem[: -len(_OWN_BITS)]
        return [stem + _OWN_BITS + extension, stem + extension]
    return [stem + extension, stem + _OWN_BITS + extension] if extension else [stem]
