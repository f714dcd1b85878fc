from .arrays import Bools, Floats, Ints
from .tape import Tape

def plan_jacobian(
    tape: Tape, with_steps: bool, is_cut: Bools | None = None, first_slot: int = 1
) -> tuple[Ints, Ints, Floats, Bools, Ints, Ints, int]: ...
