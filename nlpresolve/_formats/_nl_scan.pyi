import numpy as np
from numpy.typing import NDArray

from .._model.arrays import Bools, Floats, Ints
from .._model.imports import Imports
from .._model.tape import Tape
from ._tokens import Damage, Reader
from .nl_header import Header

class UnknownOperator(Damage): ...

class Segments:
    tree: Ints
    linear_part: Ints
    definition: Ints
    defined_at: NDArray[np.int64]
    maximize: Bools
    complement: Ints
    column_counts: Ints
    promised_counts: NDArray[np.int64] | None
    gradient_entries: int
    bounds: Floats | None
    row_bounds: Floats | None
    x0: Floats
    y0: Floats
    suffixes: list[tuple[bytes, int, Ints, Floats]]
    strings: dict[bytes, int]
    functions: dict[int, tuple[bytes, int, int]]
    def __init__(self, reader: Reader, header: Header) -> None: ...
    def read(self) -> None: ...
    def finish(self, imports: Imports) -> Tape: ...
