from collections.abc import Callable

from .arrays import Floats
from .tape import Tape

class Calls:
    is_open: bool
    def __init__(self, ask: Callable[[bytes], tuple[bytes, str]], in_batches: bool) -> None: ...
    def close(self) -> None: ...
    def complaint(self, tape: Tape, node: int, values: Floats) -> str: ...
