"""A model together with the file that it came from, which a retry gives to the solver as it is."""

from __future__ import annotations

import os
from time import perf_counter
from typing import NamedTuple

from .._formats.files import PathLike, as_plain_text, read_bytes, stem
from .._formats.nl_read import find_model, parse_problem
from .._model.problem import Problem


class Source(NamedTuple):
    problem: Problem
    content: bytes | None  # None if a solver's answer to this file would have no status
    seconds: float  # that reading took

    @staticmethod
    def read(path: PathLike) -> Source:
        began, path = perf_counter(), find_model(path)
        content = as_plain_text(read_bytes(path))
        problem = parse_problem(content, path)
        has_status = problem.dialect.wants_status and problem.dialect.options
        return Source(problem, content if has_status else None, perf_counter() - began)


def input_files(path: PathLike) -> list[str]:
    """A model's file and the names beside it, which no output may replace."""
    model = find_model(path)
    return [model, *filter(os.path.exists, (stem(model) + ".col", stem(model) + ".row"))]
