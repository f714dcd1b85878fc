"""The *helper*: a process that runs the libraries' code, so that a crash or a hang there costs only itself.

Each message is its length in 8 bytes, and a value in `marshal`'s form. It gets the libraries, the functions'
names and the strings, and answers with the libraries' faults and the functions' signatures. Then it gets
requests, and answers each lot in one or more parts. It loads no NumPy, so it starts quickly.
"""

from __future__ import annotations

import marshal
import os

from .libraries import load

TYPE_CHECKING = False  # see `_pipeline/direct.py`
if TYPE_CHECKING:
    from typing import Any

LENGTH = 8
_SECONDS_PER_PART = 0.05  # so that many slow calls do not look like one that hangs


def message(value: Any) -> bytes:
    body = marshal.dumps(value)
    return len(body).to_bytes(LENGTH) + body


def main() -> None:
    with open(os.dup(0), "rb") as incoming, open(os.dup(1), "wb") as outgoing:
        # Whatever a library reads or prints stays clear of the messages.
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
        os.dup2(2, 1)

        def receive() -> Any:
            body = incoming.read(int.from_bytes(incoming.read(LENGTH)))
            return marshal.loads(body) if body else None

        def send(value: Any) -> None:
            outgoing.write(message(value))
            outgoing.flush()

        libraries, names, strings = receive()
        faults = load(libraries)
        from . import _dispatch

        send((faults, [_dispatch.signature(name) for name in names]))
        dispatcher = _dispatch.Dispatcher(names, strings)
        while requests := receive():
            place = 0
            while place < len(requests):
                replies, complaint, place = dispatcher.answer(requests, place, _SECONDS_PER_PART)
                send((replies, complaint, place == len(requests)))
        _dispatch.say_farewell()
