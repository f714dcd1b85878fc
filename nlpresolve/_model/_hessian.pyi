from .arrays import Ints
from .tape import Tape

def plan_hessian(tape: Tape, with_steps: bool, limit: float) -> tuple[Ints, Ints, Ints, int] | None: ...
