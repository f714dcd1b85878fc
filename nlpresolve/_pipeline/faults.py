"""What a solve does when a part of it raises: it says which of two things happened, and goes on."""

import warnings

from .._errors import (
    InternalErrorWarning,
    LibraryError,
    NlpresolveError,
    NlpresolveWarning,
    RefusalError,
    describe_internal_error,
)


def go_on_after(error: Exception, title: str) -> str:
    """Warns that `title` has dropped out, and returns why.

    A refusal is expected of some models, and anything unforeseen is a fault of ours. But an error that is
    meant for the user, such as bad input, is raised again, and so is a warning that the user made an error.
    """
    if isinstance(error, RefusalError | LibraryError | MemoryError):
        reason = f"not enough memory: {error}".rstrip(": ") if isinstance(error, MemoryError) else str(error)
        reason, category = f"{title} is not possible: {reason}", NlpresolveWarning
    elif isinstance(error, NlpresolveError | Warning):
        raise error
    else:
        reason = f"internal error in {title}: {describe_internal_error(error)}"
        category = InternalErrorWarning
    warnings.warn(f"{reason}; going on without it", category, stacklevel=2)
    return reason
