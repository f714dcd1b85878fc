"""From a path to a model, together with the bytes that a solver may get as they are."""

import os
from typing import NamedTuple

from .._model.problem import Problem
from .files import PIPE, PathLike, as_plain_text, read_bytes, stem
from .nl_read import parse_problem


class ModelFile(NamedTuple):
    problem: Problem  # with its bounds as they are written
    content: bytes | None  # None if a solver's answer to this file would have no status


def find_model(path: PathLike) -> str:
    """The file that a path or an AMPL stub stands for."""
    name = os.fspath(path)
    if name == PIPE or name.endswith((".nl", ".gz")):
        return name
    return next((found for found in (name + ".nl", name, name + ".nl.gz") if os.path.isfile(found)), name)


def input_files(path: PathLike) -> list[str]:
    """A model's file and the names beside it, which no output may replace."""
    model = find_model(path)
    return [model, *filter(os.path.exists, (stem(model) + ".col", stem(model) + ".row"))]


def read_content(path: PathLike) -> tuple[bytes, str]:
    """A model's bytes, unpacked and in plain text if they are text, and the file that they came from."""
    found = find_model(path)
    return as_plain_text(read_bytes(found)), found


def parse_model(content: bytes, path: str) -> ModelFile:
    problem = parse_problem(content, path)
    return ModelFile(problem, content if problem.dialect.wants_status and problem.dialect.options else None)


def load_model(path: PathLike) -> ModelFile:
    return parse_model(*read_content(path))
