"""Pieces of shell scripts for the `fake` solver, and a solve with settings or attempts of the test's own."""

import re
from pathlib import Path

from nlpresolve._api import fulfil
from nlpresolve._engines.options import Options
from nlpresolve._engines.transcript import Log
from nlpresolve._pipeline.policy import Settings
from nlpresolve._request import request_for


def iterates(count, mark="r"):
    """Iterations in IPOPT's format that get nowhere. With `r`, they are in the restoration phase."""
    line = f"%4d{mark} 1.0000000e+00 5.00e+00 1.00e+03   0.7 0.00e+00    -  0.00e+00 0.00e+00   0"
    return f"""awk 'BEGIN {{ for (i = 0; i < {count}; i++) printf "{line}\\n", i }}'"""


STALLS = f"echo $$ >> stalled; {iterates(9999)}; exec sleep 600"  # long enough for any rival to win
REAL = 'exec "$ipopt" "$@"'
SILENTLY = '"$ipopt" "$@" > /dev/null'
# Two iterations, then the status of a failed restoration phase.
FAILS = (
    '"$ipopt" "$1" -AMPL max_iter=2 option_file_name=none; '
    'sed "s/^objno 0 400/objno 0 501/" "$sol" > "$stub.new"; '
    'mv "$stub.new" "$sol"; exit'
)
# On `plant`, d2 and ld1 come to different models.
SHORT = Settings(forms=("d2", "ld1"), rescues=())


def first_then(first, later=REAL):
    return f"if mkdir first 2> /dev/null; then {first}; fi; {later}"


def attempts(solution):
    return [(attempt["method"], attempt["status"]) for attempt in solution.report["attempts"]]


def calls():
    return Path("calls").read_text().splitlines()


def without_times(log):
    return re.sub(r"seconds.*", "", log)


def solve_with(settings, model, method="default", solver=None, options=None, log=None, **choices):
    """`settings` may also be the list of attempts itself."""
    given = Options.gather(f"{key}={value}" for key, value in (options or {}).items())
    request = request_for(given, Log(log), method, solver and str(solver), **choices)
    if isinstance(settings, Settings):
        return fulfil(request._replace(settings=settings), model)
    return fulfil(request._replace(attempts=lambda *_: settings), model)
