import shlex
import tempfile

import pytest

from . import models

pytest.register_assert_rewrite("tests.solving.judging")


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    """Each test runs in its own folder, with a temporary folder of its own and no options from outside."""
    folder = tmp_path / "scratch"
    folder.mkdir()
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("TMPDIR", str(folder))
    monkeypatch.setattr(tempfile, "tempdir", None)
    for name in ("nlpresolve_options", "ipopt_options", "PYTHONUNBUFFERED"):
        monkeypatch.delenv(name, raising=False)
    return folder


@pytest.fixture(params=["default", "auto"])
def either_method(request, scratch, monkeypatch):
    """The models are small, so the default gives them to the solver as they are."""
    if request.param != "default":
        monkeypatch.setenv("nlpresolve_options", f"presolve_method={request.param}")


@pytest.fixture
def saved(tmp_path):
    """Writes a Builder to a file and returns the path."""

    def save(builder, name="model.nl", **options):
        builder.write(tmp_path / name, **options)
        return tmp_path / name

    return save


@pytest.fixture
def model(saved):
    return saved(models.plant())


@pytest.fixture
def fake(tmp_path, ipopt):
    """Makes a solver from a shell script, which has $stub, $sol, $name (of the attempt) and $ipopt.

    Each call appends its arguments to the file `calls`, except for a question with -v, which gets the name.
    """

    def make(script, name="fake-ipopt"):
        path = tmp_path / "bin" / name
        path.parent.mkdir(exist_ok=True)
        path.write_text(
            f"#!/bin/sh\nipopt={shlex.quote(ipopt)}\n"
            f'[ "$1" = -v -o "$1" = --version ] && echo "{name} 1.0" && exit\n'
            "stub=${1%.nl}; sol=$stub.sol; name=${stub##*/}; name=${name%.*}\n"
            'echo "$name $*" >> calls\n' + script + "\n"
        )
        path.chmod(0o755)
        return path

    return make
