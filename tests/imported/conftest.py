import subprocess
from pathlib import Path

import pytest

from tests.conftest import program
from tests.reference.asl import HEADERS, asl_available
from tests.solving.conftest import fake, saved, scratch  # noqa: F401

SOURCE = Path(__file__).with_name("library.c")


@pytest.fixture(scope="session")
def build(tmp_path_factory):
    if not asl_available():
        pytest.skip("needs ASL and a C compiler")

    def compile_(source, *flags):
        path = tmp_path_factory.mktemp("library") / "functions.so"
        compiler = program("cc" if source.suffix == ".c" else "c++")
        subprocess.run(
            [compiler, "-shared", "-fPIC", f"-I{HEADERS}", *flags, source, "-o", path, "-lm"], check=True
        )
        return path

    return compile_


@pytest.fixture(scope="session")
def library(build):
    return build(SOURCE, "-DSTORED=7")


@pytest.fixture(autouse=True)
def named(library, monkeypatch):
    monkeypatch.setenv("AMPLFUNC", str(library))
    for name in ("ampl_funclibs", "PYOMO_AMPLFUNC"):
        monkeypatch.delenv(name, raising=False)


@pytest.fixture
def logged(monkeypatch, tmp_path):
    """Gives the process, the event and the argument of each line that the library has logged so far."""
    path = tmp_path / "library.log"
    monkeypatch.setenv("LIBRARY_LOG", str(path))
    return lambda: [tuple(line.split()) for line in path.read_text().splitlines()] if path.exists() else []
