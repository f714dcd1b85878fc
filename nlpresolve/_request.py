"""From the arguments of `solve`, and the presolve_* options, to a request. The arguments win."""

from collections.abc import Sequence

from ._engines.options import Options
from ._engines.transcript import Log
from ._pipeline.forms import Wishes
from ._pipeline.policy import DEFAULT
from ._pipeline.solve import Request


def request_for(
    options: Options,
    log: Log,
    method: str | None = None,
    solver: str | None = None,
    retry: bool | None = None,
    keep: Sequence[str] = (),
    paper: bool = False,
    inline: bool = False,
) -> Request:
    """A bad one is an error whatever the model and the solver."""
    method = (options.own.get("presolve_method", DEFAULT) if method is None else method).lower()
    if method != DEFAULT or paper:
        from ._reduce.methods import find_method  # the ordinary call needs no reductions

        find_method(method, paper)
    options = options.with_own("presolve_schur", options.schur)
    options = options.with_own("presolve_keep_files", str(options.switch("presolve_keep_files", False)))
    retry = options.switch("presolve_retry", True) if retry is None else retry
    wishes = Wishes((*keep, *options.own.get("presolve_keep", "").split()), method * paper, inline)
    return Request(options, method, solver or options.own.get("presolve_solver"), retry, wishes, log)
