"""What can go wrong, each with the exit code that the command line gives it."""


class NlpresolveError(Exception):
    """Base class of every error that nlpresolve raises on purpose."""

    exit_code = 2


class InputError(NlpresolveError):
    """A file is missing, damaged or beyond a stated limit, or an argument makes no sense."""


class OutputError(NlpresolveError):
    """A result could not be written. Nothing half written is left."""


class InfeasibleError(NlpresolveError):
    """Presolve proved that the model has no solution. `proof` has one line per row or bound used."""

    exit_code = 3

    def __init__(self, message: str, proof: tuple[str, ...] = ()) -> None:
        super().__init__(message)
        self.proof = proof


class SolverError(NlpresolveError):
    """The solver could not be found or started."""

    exit_code = 4


class NlpresolveWarning(UserWarning):
    """Something was ignored or worked around, and the result is still right."""
