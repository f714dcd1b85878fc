import os
import shutil
import sysconfig
import venv
from importlib.util import find_spec
from pathlib import Path

import pytest

from tests.solving.conftest import model, saved, scratch  # noqa: F401

SCRIPTS = Path(sysconfig.get_path("scripts"))


@pytest.fixture(scope="session")
def bare_scripts(tmp_path_factory):
    """The programs' folder of an environment whose only IPOPT is CasADi's.

    Unless this is such a one, it is a venv that borrows our packages.
    """
    if not (shutil.which("ipopt", path=SCRIPTS) or find_spec("cyipopt")):
        return SCRIPTS
    venv.create(folder := tmp_path_factory.mktemp("bare"), symlinks=True)
    packages = Path(sysconfig.get_path("platlib", "venv", {"platbase": folder}))
    borrow = f"import site, sys; site.addsitedir({sysconfig.get_path('platlib')!r})"
    (packages / "borrowed.pth").write_text(f"{borrow}; sys.modules['cyipopt'] = None\n")
    for name in ("nlpresolve", "nlpresolve-ipopt", "pounce"):
        script = Path(shutil.copy(SCRIPTS / name, folder / "bin"))
        script.write_text(
            script.read_text().replace(str(SCRIPTS / "python"), str(folder / "bin" / "python"), 1)
        )
    return folder / "bin"


@pytest.fixture
def bare(cli, bare_scripts, monkeypatch):
    """As `cli`, in that environment, which is not activated. Nothing is on the PATH."""
    monkeypatch.setenv("PATH", os.path.dirname(os.devnull) or os.environ["SYSTEMROOT"])

    def run(*arguments, program="nlpresolve", **options):
        return cli(*arguments, program=shutil.which(program, path=bare_scripts), **options)

    return run
