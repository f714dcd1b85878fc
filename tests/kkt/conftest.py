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
        target = tmp_path_factory.mktemp(sanitiser) / "driver"
        return build("ldl_driver.cpp", target, "-g1", f"-I{SOURCES}", *SANITISERS[sanitiser])

    def command(sanitiser="address", threads=3, has_blas=False, metis=METIS):
        """The sanitisers see into the loops that stand in for a missing BLAS, and not into OpenBLAS."""
        return [built(sanitiser), sysconfig.get_path("platlib") if has_blas else SOURCES, metis, str(threads)]

    return command
