"""Our factorisation of IPOPT's KKT systems: a C++ library that IPOPT loads, and Python never imports."""

import os
from _imp import extension_suffixes  # importlib.machinery has the same, and takes longer to load


def library_path() -> str | None:
    """None where the compiler could not build it."""
    path = os.path.join(os.path.dirname(os.path.abspath(__file__)), "ma27" + extension_suffixes()[0])
    return path if os.path.isfile(path) else None
