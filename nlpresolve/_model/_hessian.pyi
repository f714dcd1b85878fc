from .arrays import Bools, Ints
from .tape import Tape

def plan_hessian(
    tape: Tape, is_cut: Bools, with_steps: bool, limit: float
) -> tuple[Ints, Ints, Ints, Ints, int] | None: ...
