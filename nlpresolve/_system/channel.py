"""Messages to and from a Python process of our own. Each is its length, then a marshalled value."""

import marshal
import os
import sys
from collections.abc import Iterator, Mapping
from typing import Any

from . import Process, bare_python, pipes_to_parent

ASIDE = b"nlpresolve-aside\n"  # what a peer prints between two of these lines is not for the user
_LENGTH = 8


def _packed(value: Any) -> bytes:
    body = marshal.dumps(value)
    return len(body).to_bytes(_LENGTH) + body


class Peer(Process):
    """Runs a module's `main`. Whatever that prints is in `errors`.

    Unless it `needs_packages`, Python reads neither the user's settings nor packages' hooks, and starts fast.
    """

    def __init__(self, module: str, environment: Mapping[str, str], needs_packages: bool = False) -> None:
        home = os.path.dirname(os.path.dirname(os.path.dirname(os.path.abspath(__file__))))
        start = f"import sys; sys.path.append({home!r}); from {module} import main; main()"
        python = [sys.executable, "-P"] if needs_packages else [bare_python(), "-I", "-S"]
        super().__init__([*python, "-c", start], environment, listens=True)

    def send(self, value: Any) -> None:
        self.tell(_packed(value))

    def messages(self) -> Iterator[Any]:
        """Those that have arrived whole, once each."""
        while len(self.out) >= (end := _LENGTH + int.from_bytes(self.out[:_LENGTH])):
            value = marshal.loads(self.out[_LENGTH:end])
            del self.out[:end]
            yield value


class Parent:
    """The other end, in the peer."""

    def __init__(self) -> None:
        incoming, outgoing = pipes_to_parent()
        self.incoming, self._outgoing = os.fdopen(incoming, "rb"), os.fdopen(outgoing, "wb")

    def receive(self) -> Any:
        """None once the parent says no more."""
        body = self.incoming.read(int.from_bytes(self.incoming.read(_LENGTH)))
        return marshal.loads(body) if body else None

    def send(self, value: Any) -> None:
        self._outgoing.write(_packed(value))
        self._outgoing.flush()
