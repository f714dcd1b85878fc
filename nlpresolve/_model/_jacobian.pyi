from .arrays import Bools, Floats, Ints
from .tape import Tape

def plan_jacobian(tape: Tape, with_steps: bool) -> tuple[Ints, Ints, Floats, Bools, Ints, Ints, int]: ...
