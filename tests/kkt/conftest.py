import pytest

from .driver import SANITISERS, SOURCES, build


@pytest.fixture(scope="session")
def ldl(tmp_path_factory):
    """The command that drives the factorisation's own interface, under the sanitisers."""
    target = tmp_path_factory.mktemp("ldl") / "driver"
    return [build("ldl_driver.cpp", target, "-g1", f"-I{SOURCES}", *SANITISERS)]
