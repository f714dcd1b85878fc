"""`presolve_schur`: when IPOPT gets our factorisation and our derivatives, and how the log says so."""

from __future__ import annotations

import os
from _imp import extension_suffixes  # importlib.machinery has the same, and takes longer to load

from .._errors import InputError
from .library import is_ipopt_itself

TYPE_CHECKING = False  # see `_pipeline/direct.py`
if TYPE_CHECKING:
    from .options import Options

SCHUR_KEY = "presolve_schur"
AUTO, YES, NO = "auto", "yes", "no"
ANNOUNCEMENT = "nlpresolve's own, loaded in the place of MA27"

# Variables plus rows. Smaller models gain little, and on those with a long and erratic path any change of
# rounding may lead to another optimum. docs/benchmarks.md has the counts.
_LEAST_SIZE = 3_000
_LEAST_SQUARE = 10_000  # a square model takes few iterations, and a script may solve hundreds of them
_LEAST_HOSTED = 10_000  # below it, the host takes longer to start than ASL does to evaluate
_BANNER = b"running with linear solver "


def setting_of(options: Options) -> str:
    value = options.own.get(SCHUR_KEY, AUTO).lower()
    try:
        return AUTO if value == AUTO else YES if options.switch(SCHUR_KEY, True) else NO
    except InputError:
        raise InputError(f"{SCHUR_KEY} must be auto, yes or no, not {value!r}") from None


def wants_schur(options: Options, size: int, is_square: bool, program: str | None = None) -> bool:
    """For such a model, and that program or else cyipopt. The library has the last word."""
    setting = setting_of(options)
    if setting == YES:
        may_be_ipopt = program is None or "ipopt" in os.path.basename(program).lower()
        return may_be_ipopt and kkt_library() is not None
    return (
        setting == AUTO
        and size >= (_LEAST_SQUARE if is_square else _LEAST_SIZE)
        and not any(map(_chooses_linear_algebra, options.values))
        and (program is None or is_ipopt_itself(program))
        and kkt_library() is not None
    )


def wants_host(options: Options, size: int) -> bool:
    """Whether IPOPT's library should get our derivatives. A user who keeps the files wants the program's."""
    return (
        size >= _LEAST_HOSTED
        and setting_of(options) != NO
        and not options.switch("presolve_keep_files", False)
    )


def _chooses_linear_algebra(key: str) -> bool:
    key = key.removeprefix("resto.")
    return key in ("linear_solver", "hsllib", "linear_system_scaling") or key.startswith(("mumps_", "ma27_"))


def kkt_library() -> str | None:
    """None where the compiler could not build it. Its folder is no package, since Python cannot import it."""
    package = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))
    path = os.path.join(package, "_kkt", "ma27" + extension_suffixes()[0])
    return path if os.path.isfile(path) else None


def loading_options() -> dict[str, str]:
    return {"linear_solver": "ma27", "hsllib": kkt_library() or ""}


def with_true_banner(log: bytes) -> bytes:
    return log.replace(_BANNER + b"ma27.", _BANNER + ANNOUNCEMENT.encode() + b".")


def correct_output_file(options: Options) -> None:
    path = options.values.get("output_file", "")
    try:
        if os.path.isfile(path):
            with open(path, "r+b") as file:
                log = with_true_banner(file.read())  # which is no shorter
                file.seek(0)
                file.write(log)
    except OSError:  # the answer matters more
        pass
