"""The *helper*: a process that runs the libraries' code, so that a crash or a hang there costs only itself.

It gets the libraries, the functions' names and the strings, and answers with the libraries' faults and the
functions' signatures. Then it gets requests, and answers each lot in one or more parts. It loads no NumPy, so
it starts quickly.
"""

from .._system.channel import Parent
from .libraries import load

_SECONDS_PER_PART = 0.05  # so that many slow calls do not look like one that hangs


def main() -> None:
    parent = Parent()
    libraries, names, strings = parent.receive()
    faults = load(libraries)
    from . import _dispatch

    parent.send((faults, [_dispatch.signature(name) for name in names]))
    dispatcher = _dispatch.Dispatcher(names, strings)
    while requests := parent.receive():
        place = 0
        while place < len(requests):
            replies, complaint, place = dispatcher.answer(requests, place, _SECONDS_PER_PART)
            parent.send((replies, complaint, place == len(requests)))
    _dispatch.say_farewell()
