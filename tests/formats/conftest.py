import pytest


@pytest.fixture
def source(tmp_path):
    return tmp_path / "in.nl"


@pytest.fixture
def target(tmp_path):
    return tmp_path / "out.nl"
