"""Compiles the Cython kernels. NLPRESOLVE_CHECKED=1 gives a build that checks every index."""

import os
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

checked = os.environ.get("NLPRESOLVE_CHECKED") == "1"
# Without contraction, a fused multiply-add cannot change what cancels from one processor to the next.
flags = ["-std=c++17", "-O2", "-g0", "-ffp-contract=off"]
if checked:
    flags += ["-O1", "-D_GLIBCXX_ASSERTIONS"]

kernels = [
    Extension(
        ".".join(source.with_suffix("").parts),
        [str(source)],
        language="c++",
        include_dirs=["nlpresolve/_formats"],
        extra_compile_args=flags,
    )
    for source in sorted(Path("nlpresolve").rglob("*.pyx"))
]
directives = {
    "language_level": 3,
    "boundscheck": checked,
    "wraparound": False,
    "initializedcheck": False,
    "cdivision": True,
    "auto_pickle": False,
}
flavour = "checked" if checked else "fast"
setup(
    ext_modules=cythonize(kernels, build_dir=f"build/{flavour}/cpp", compiler_directives=directives),
    options={"build": {"build_base": f"build/{flavour}"}, "build_ext": {"parallel": os.cpu_count()}},
)
