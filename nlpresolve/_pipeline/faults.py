"""What a solve does when a part of it raises: it says which of two things happened, and goes on."""

import warnings

from .. import _errors
from .._errors import LibraryError, NlpresolveError, NlpresolveWarning, OutputError, RefusalError, SolverError


def go_on_after(error: Exception, title: str, has_answer: bool = False) -> str:
    """Warns that `title` has dropped out, and returns why.

    A refusal is expected of some models, and anything unforeseen is a fault of ours. But an error that is
    meant for the user, such as bad input, is raised again, and so is a warning that the user made an error.
    A full disk or a lost solver must not cost a solve that `has_answer` what it has found.
    """
    is_spared = has_answer and isinstance(error, OutputError | SolverError)
    if is_spared or isinstance(error, RefusalError | LibraryError | MemoryError):
        reason = f"not enough memory: {error}".rstrip(": ") if isinstance(error, MemoryError) else str(error)
        reason, category = f"{title} is not possible: {reason}", NlpresolveWarning
    elif isinstance(error, NlpresolveError | Warning):
        raise error
    else:
        reason = f"internal error in {title}: {_errors.describe_internal_error(error)}"
        category = _errors.InternalErrorWarning
    warnings.warn(f"{reason}; going on without it", category, stacklevel=2)
    return reason
