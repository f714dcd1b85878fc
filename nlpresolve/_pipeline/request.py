"""How a model is to be solved."""

from collections.abc import Sequence
from typing import NamedTuple

from .._backends.launch import Launch
from .._backends.log import Log
from .._backends.options import Options
from .._reduce.methods import Method
from .direct import Direct


class Request(NamedTuple):
    method: Method
    solver: str | None
    options: Options
    retry: bool
    keep: Sequence[str]
    inline: bool
    log: Log
    direct: Direct | None = None  # the solver's run on the user's file, if one has begun

    @property
    def launch(self) -> Launch | None:
        return self.direct.launch if self.direct else None
