from .._model.arrays import Bools, Floats, Ints
from .._model.tape import Tape
from ._tokens import Writer

class Expressions:
    n_defined: int
    depth: int
    size: float
    def __init__(
        self, tape: Tape, column: Ints, strings: list[bytes], inline: bool, most_in_branch: float
    ) -> None: ...
    def write_definitions(self, out: Writer) -> None: ...
    def write_bodies(
        self, out: Writer, letter: int, outputs: Ints, constants: Floats, senses: Bools | None = None
    ) -> None: ...

def write_bounds(
    out: Writer, lower: Floats, upper: Floats, complement: Ints, complement_kind: Ints
) -> None: ...
def write_linear_parts(
    out: Writer, letter: int, outputs: Ints, indptr: Ints, col: Ints, coefficient: Floats
) -> None: ...
