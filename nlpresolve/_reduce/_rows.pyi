from .._model.arrays import Bytes, Floats, Ints
from .._model.derivatives import Incidence
from .._model.tape import Tape

def find_parallel(tape: Tape, usable: Bytes) -> Ints: ...
def choose_greedily(indptr: Ints, col: Ints, usable: Bytes, row_block: Ints, col_block: Ints) -> Ints: ...
def propagate_fixed(
    tape: Tape,
    incidence: Incidence,
    usable: Bytes,
    bounds: Floats,
    row_scale: Floats,
    eligible: Bytes,
    fixed: Floats,
    infinity: float,
) -> tuple[Ints, Ints, Floats, Ints, Floats]: ...
