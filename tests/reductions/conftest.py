import pytest

from .bench import METHODS, Bench


@pytest.fixture(params=METHODS)
def method(request):
    return request.param


@pytest.fixture
def bench(tmp_path, monkeypatch, ipopt):
    """Works in the test's own folder, with no options from outside."""
    monkeypatch.chdir(tmp_path)
    for name in ("ipopt_options", "nlpresolve_options"):
        monkeypatch.delenv(name, raising=False)
    return Bench(tmp_path)
