from .arrays import Floats
from .tape import Tape

def blur(tape: Tape, values: Floats, partials: Floats, shifts: Floats) -> Floats: ...
