from .._model.arrays import Bools, Floats, Ints
from .._model.derivatives import Incidence
from .._model.tape import Sums, Tape
from .policy import Policy
from .selection import Cols, Rows

class Eliminator:
    def __init__(
        self,
        policy: Policy,
        tape: Tape,
        incidence: Incidence,
        slopes: Floats,
        rows: Rows,
        cols: Cols,
        most_load: float,
    ) -> None: ...
    def run(self) -> tuple[Ints, Ints, Sums, Bools]: ...
