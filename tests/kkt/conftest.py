import functools
import sys
import sysconfig
from pathlib import Path

import pytest

from .driver import SANITISERS, SOURCES, build

METIS = Path(sys.prefix, "lib", "libmetis.so")  # it comes with conda-forge's IPOPT


@pytest.fixture(scope="session")
def ldl(tmp_path_factory):
    """Gives a command that drives the factorisation's own interface, under a sanitiser."""

    @functools.cache
    def built(sanitiser):
        folder, flags = tmp_path_factory.mktemp(sanitiser), ("-g1", *SANITISERS[sanitiser])
        blas = folder / "scipy_openblas32" / "lib" / "libscipy_openblas.so"
        blas.parent.mkdir(parents=True)
        build("blas.cpp", blas, "-shared", "-fPIC", *flags, "-O2")
        return build("ldl_driver.cpp", folder / "driver", f"-I{SOURCES}", *flags)

    def command(sanitiser="address", threads=3, blas="watched", metis=METIS):
        driver = built(sanitiser)
        packages = {"watched": driver.parent, "shipped": sysconfig.get_path("platlib"), "missing": SOURCES}
        return [driver, packages[blas], metis, str(threads)]

    return command
