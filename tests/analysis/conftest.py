import pytest

import nlpresolve


@pytest.fixture
def problem_of(tmp_path):
    """Writes a Builder to model.nl, with its shapes intact, and reads that."""

    def read(builder):
        builder.write(tmp_path / "model.nl", linear_in_tree=True)
        return nlpresolve.read(tmp_path / "model.nl")._problem

    return read
