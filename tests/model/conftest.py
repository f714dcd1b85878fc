from typing import NamedTuple

import pytest

import nlpresolve
from nlpresolve._model.tape import Tape
from tests.reference import Layout, Model, read_model


class Loaded(NamedTuple):
    tape: Tape
    reference: Model
    layout: Layout


@pytest.fixture
def load(tmp_path):
    """Writes a Builder with its shapes intact, and reads it with both readers."""

    def read(builder):
        path = tmp_path / "model.nl"
        layout = builder.write(path, linear_in_tree=True)
        return Loaded(nlpresolve.read(path)._problem.tape, read_model(path), layout)

    return read
