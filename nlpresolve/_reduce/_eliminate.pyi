from .._model.arrays import Bools, Floats, Ints
from .._model.derivatives import Incidence
from .._model.tape import Sums, Tape
from .policy import Policy
from .selection import ColumnData, RowData

class Eliminator:
    def __init__(
        self,
        policy: Policy,
        tape: Tape,
        incidence: Incidence,
        slopes: Floats,
        rows: RowData,
        cols: ColumnData,
        max_load: float,
        infinity: float,
    ) -> None: ...
    def run(self) -> tuple[Ints, Ints, Sums, Bools]: ...
    def appraise(self, row: int, col: int) -> float | None: ...
    def take(self, row: int, col: int) -> None: ...
