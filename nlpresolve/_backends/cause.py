"""The line of a solver's log that says why it gave no answer."""

import re

# What ASL, IPOPT, POUNCE and the system's loader say of a bad option, or of a missing library or function.
_REFUSAL = re.compile(
    rb"Unknown keyword|Bad character|OPTION_INVALID|is not a valid|Read Option|value expected"
    rb"|cannot open shared object|Cannot load library|LIBRARY_FAILURE|function \S+ not available|AMPLFUNC"
)
# From the most telling to the least. Within one, the last line that fits counts.
_CAUSES = (
    re.compile(rb"^Error evaluating|can't evaluate"),  # ASL
    re.compile(rb"^EXIT: (?!Optimal|Solved|Some uncaught|INTERNAL|Unknown)"),
    re.compile(rb"^\s*(?:Exception message|what\(\)):"),
    re.compile(
        rb"\b(?:error|exception|fatal|unknown|cannot|can't|terminate called|panicked)\b", re.IGNORECASE
    ),
)
# IPOPT's tables have such words too, as in `Overall NLP error....:`.
_ROUTINE = re.compile(rb"\.\.:|^Number of |^Total |^iter +objective")
_LAST_WORDS = 8192  # bytes, which hold IPOPT's closing tables and what came before them
_LONGEST = 300  # characters of a quotation


def cause_in(log: bytes, has_iterated: bool) -> tuple[str, bool]:
    """The line, or "" if none tells, and whether it is a refusal that any form of the model would meet."""
    lines = [line for line in log[-_LAST_WORDS:].splitlines() if not _ROUTINE.search(line)]
    for pattern in _CAUSES if has_iterated else (_REFUSAL, *_CAUSES):
        if found := [line for line in lines if pattern.search(line)]:
            return found[-1].decode(errors="replace").strip()[-_LONGEST:], pattern is _REFUSAL
    return "", False
