"""Compiles the Cython kernels. NLPRESOLVE_CHECKED=1 gives a build that checks every index."""

import json
import os
import sys
import sysconfig
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

# Of the system that the build is for, which `.ci/wine` sets to another than this.
is_windows = sysconfig.get_platform().startswith("win")
checked = os.environ.get("NLPRESOLVE_CHECKED") == "1"
level = "-O1" if checked else "-O2"
# Without contraction, a fused multiply-add cannot change what cancels from one processor to the next.
flags = ["-std=c++17", level, "-g0", "-ffp-contract=off"]
if checked:
    flags += ["-D_GLIBCXX_ASSERTIONS"]
# The code uses GCC's vector types, so on Windows the compiler is MinGW-w64, whose libraries no user has.
flags += ["-DMS_WIN64=", "-D_USE_MATH_DEFINES"] * is_windows
link_flags = ["-pthread", *(["-static", "-s"] if is_windows else ["-ldl"])]

USE_HEADERS = ("_ldl", "_calculus", "_evaluator", "_jacobian", "_hessian", "_blocks")  # for their hot loops
headers = [str(header) for header in sorted(Path("nlpresolve").rglob("*.h"))]
for_headers = ["-pthread", "-fno-math-errno", *([] if checked else ["-O3"])]

kernels = [
    Extension(
        ".".join(source.with_suffix("").parts),
        [str(source)],
        language="c++",
        include_dirs=[f"nlpresolve/{part}" for part in ("_formats", "_imported", "_kkt", "_model")],
        depends=headers * (source.stem in USE_HEADERS),
        extra_compile_args=flags + for_headers * (source.stem in USE_HEADERS),
        extra_link_args=link_flags,
    )
    for source in sorted(Path("nlpresolve").rglob("*.pyx"))
]
# IPOPT loads this one, so it has no Python in it. Where it cannot be built, IPOPT keeps MUMPS.
factorisation = Extension(
    "nlpresolve._kkt.ma27",
    ["nlpresolve/_kkt/ma27.cpp"],
    depends=headers,
    language="c++",
    extra_compile_args=["-fvisibility=hidden", *flags, *for_headers],
    extra_link_args=link_flags,
    optional=True,
)


class Build(build_ext):
    def build_extension(self, extension):
        """Tells the factorisation how to find its libraries: see `_kkt/libraries.h`."""
        texts = {"EXTENSION_SUFFIX": sysconfig.get_config_var("EXT_SUFFIX")}
        if self.editable_mode or "--inplace" in sys.argv:
            texts["PACKAGES"] = sysconfig.get_path("platlib")
        extension.define_macros = [
            (name, json.dumps(text, ensure_ascii=False)) for name, text in texts.items()
        ]
        super().build_extension(extension)

    def get_export_symbols(self, extension):
        return None if extension is factorisation else super().get_export_symbols(extension)


directives = {
    "language_level": 3,
    "boundscheck": checked,
    "wraparound": False,
    "initializedcheck": False,
    "cdivision": True,
    "auto_pickle": False,
}
flavour = "checked" if checked else "fast"
modules = cythonize(kernels, build_dir=f"build/{flavour}/cpp", compiler_directives=directives)
building = {"parallel": os.cpu_count()} | ({"compiler": "mingw32"} if os.name == "nt" else {})
setup(
    cmdclass={"build_ext": Build},
    ext_modules=[factorisation, *modules],
    options={"build": {"build_base": f"build/{flavour}"}, "build_ext": building},
)
