from .._model.arrays import Bytes, Floats, Ints
from .._model.tape import Tape

DOWN: int
UP: int
BOTH: int

def definitions(
    indptr: Ints, col: Ints, rank: Ints, is_watched: Bytes, is_equality: Bytes, n_vars: int
) -> Ints: ...
def press_down(tape: Tape, low: Floats, high: Floats, pressure: Bytes) -> None: ...
