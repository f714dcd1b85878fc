"""What a tape's calls refer to.

A `Binding` (`_imported/binding.py`) puts a `Calls` into a tape's `imports`, and every tape made from that one
inherits it. The kernels get each call's value and derivatives there. If the library's process dies or hangs,
a kernel raises `LibraryError`, the calls are opaque from then on, and `despite_library` repeats the work.
"""

from typing import NamedTuple

from ._calls import Calls


class Function(NamedTuple):
    """An imported function, as a file declares it."""

    name: str
    kind: int = 1  # it may take strings
    n_arguments: int = -1  # any number


class Imports(NamedTuple):
    functions: tuple[Function, ...] = ()  # empty in a map that does not name them
    strings: tuple[str, ...] = ()
    calls: Calls | None = None  # the way to the functions' libraries, where `_imported/` has found them

    @property
    def can_call(self) -> bool:
        return self.calls is not None and self.calls.is_open

    def as_bytes(self) -> tuple[list[bytes], list[bytes]]:
        """The functions' names and the strings, as their file had them."""
        names = [function.name.encode("latin-1") for function in self.functions]
        return names, [string.encode("latin-1") for string in self.strings]


NO_IMPORTS: Imports = Imports()
