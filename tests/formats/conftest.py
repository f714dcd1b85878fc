import warnings

import pytest

from nlpresolve import NlpresolveWarning


@pytest.fixture(autouse=True)
def no_unexpected_warning():
    with warnings.catch_warnings():
        warnings.simplefilter("error", NlpresolveWarning)
        yield


@pytest.fixture
def source(tmp_path):
    return tmp_path / "in.nl"


@pytest.fixture
def target(tmp_path):
    return tmp_path / "out.nl"
