"""Solver options: from arguments, the environment and the solver's option file."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Mapping
from functools import lru_cache
from time import perf_counter
from typing import NamedTuple

from .._errors import InputError
from .._system import for_c, variable

OWN_OPTIONS = {
    "presolve_method": "default, auto, max, none, ld1, ecd2, ld2, d2, gr or lm",
    "presolve_solver": "an AMPL solver's name or path, or casadi or cyipopt for the IPOPT in that package",
    "presolve_retry": "yes (the default) or no: after a failure, try other reductions and the original",
    "presolve_schur": "auto (the default), yes or no: IPOPT uses our factorisation in the place of MUMPS",
    "presolve_keep": "patterns for the names of variables to keep, with spaces between them",
    "presolve_keep_files": "yes or no (the default): keep the solver's files",
}
FILE_KEY = "option_file_name"
ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")

_QUOTED = r""""(?:[^"]|"")*"|'(?:[^']|'')*'"""
_OPTION = rf"([^\s=]+)(?:\s*=\s*({_QUOTED}|\S*)|\s+({_QUOTED}|[^\s=]+)(?=\s|$)(?!\s*=))?"
_OWN_LINE = rf"(?im)^[ \t]*({'|'.join(OWN_OPTIONS)})[ \t]+(.*?)(?:[ \t]+#.*)?[ \t]*$"
_TIME_LIMITS = (
    *("max_wall_time", "max_cpu_time"),
    *("bonmin.time_limit", "time_limit", "timelimit", "timelim", "lim:time", "maxtime"),
)
_ITERATION_LIMITS = ("max_iter", "max_iterations")
_ALIASES = {"maxit": "max_iter", "outlev": "print_level"}  # among the arguments, where the last one wins
_SWITCH = {"yes": True, "true": True, "1": True, "no": False, "false": False, "0": False}
_NO_LIMIT = float("inf")
_LEAST_SECONDS = 1e-3  # IPOPT refuses a limit of 0
_MOST_FILE_CHARACTERS = 1 << 20

Pairs = list[tuple[str, str | None]]


class Sources(NamedTuple):
    """Where a solver reads options, besides its arguments and a file that those name."""

    variable: str = ""  # of the environment
    files: tuple[str, ...] = ()  # in the current folder; it reads the first that it finds
    file_wins: bool = True


_SOURCES = {
    "ipopt": Sources("ipopt_options", ("ipopt.opt",)),
    "pounce": Sources("pounce_options", ("pounce.opt", "ipopt.opt"), file_wins=False),
    "bonmin": Sources("bonmin_options", ("bonmin.opt",)),
    "": Sources(),
}


@lru_cache  # each copy of the options reads them again
def split_options(text: str) -> Pairs:
    """The options in one string, by ASL's rules: `key=value` or `key value`, with quotes around spaces."""
    return [(m[1], _unquote(m[3] if m[2] is None else m[2])) for m in re.finditer(_OPTION, text)]


def _unquote(value: str | None) -> str | None:
    if value and len(value) > 1 and value[0] == value[-1] and value[0] in "\"'":
        return value[1:-1].replace(2 * value[0], value[0])
    return value


def as_argument(key: str, value: object) -> str:
    if value is None:
        return key
    text = ("yes" if value else "no") if isinstance(value, bool) else str(value)
    if text.split() == [text] and '"' not in text and "'" not in text:
        return f"{key}={text}"
    return '{}="{}"'.format(key, text.replace('"', '""'))


def _split_argument(argument: str) -> Pairs:
    """Pyomo does not quote a value with spaces, but it gives each option an argument of its own."""
    key, equals, value = argument.partition("=")
    is_spaced = equals and " " not in key and " " in value
    is_spaced = is_spaced and (bool(os.path.dirname(value)) or key.lower() in OWN_OPTIONS)
    is_one = is_spaced and not re.search(r"""^["']|\s[\w.:]+=""", value)
    return [(key, value)] if is_one else split_options(argument)


def _read_file(path: str) -> tuple[dict[str, str], dict[str, str]]:
    """Our options and IPOPT's. Pyomo's newer interface puts ours there, a line each and without quotes."""
    try:
        with open(path, errors="surrogateescape") as file:
            text = file.read(_MOST_FILE_CHARACTERS)
    except OSError:
        return {}, {}
    own = {key.lower(): value.strip('"') for key, value in re.findall(_OWN_LINE, text)}
    tokens = re.findall(r'"[^"]*"|#.*|\S+', re.sub(_OWN_LINE, "", text))
    words = [token.strip('"') for token in tokens if not token.startswith("#")]
    others: dict[str, str] = {}
    for key, value in zip(words[::2], words[1::2], strict=False):
        others.setdefault(key.lower(), value)  # as in IPOPT, the first wins
    return own, others


class Options:
    """`own` holds the presolve_* options. All else is for the solver, and is read as IPOPT would at first.

    Keys are looked up in lower case, since ASL and IPOPT ignore case. The solver gets them as they came.
    They never change: `but` gives a copy.
    """

    arguments: tuple[str, ...]
    environment: Mapping[str, str]
    own: Mapping[str, str]
    stated: dict[str, str]  # what the solver takes from the environment and the arguments
    values: dict[str, str]  # those and the option file's
    given_at: float  # by `perf_counter`; a time limit counts from here
    filed: Mapping[str, str] = {}  # the option file's
    needs_new_file = False  # since the user's file says more than `filed`, or something else
    flags: tuple[str, ...] = ()  # ASL's, which precede the model
    sources = _SOURCES["ipopt"]
    as_ipopt = False  # the caller expects IPOPT's log, and its verdict on the options, for every model
    wants_relaxation = False  # the caller has asked for IPOPT, which ignores integers and ordered sets
    usual_solver = ""  # the caller's, for a model that it suits
    timeout = _NO_LIMIT  # seconds after which a caller in this process would have killed the solver

    def but(self, **changes: object) -> Options:
        options = Options()
        vars(options).update(vars(self), **changes)
        pairs = [pair for argument in options.echo for pair in split_options(argument)]
        stated = options.stated = {
            _ALIASES.get(key.lower(), key.lower()): value or "" for key, value in pairs
        }
        weaker, stronger = (stated, options.filed) if options.sources.file_wins else (options.filed, stated)
        options.values = {**weaker, **stronger}
        return options

    @staticmethod
    def gather(
        arguments: Iterable[str], program: str = "nlpresolve", environment: Mapping[str, str] | None = None
    ) -> Options:
        """Later sources win: ipopt_options, nlpresolve_options, PROGRAM_options, the arguments."""
        given = os.environ if environment is None else environment
        environment = {variable(key): value for key, value in given.items()}
        ipopts, passed = variable("ipopt_options"), []
        own: dict[str, str] = {}

        def take_own(options: Pairs) -> list[str]:
            own.update((key.lower(), value or "") for key, value in options if key.lower() in OWN_OPTIONS)
            return [as_argument(key, value) for key, value in options if key.lower() not in OWN_OPTIONS]

        if "presolve_" in environment.get(ipopts, "").lower():
            environment[ipopts] = " ".join(take_own(split_options(environment[ipopts])))
        for name in dict.fromkeys(("nlpresolve", program, program.replace("-", "_"))):
            if name != "ipopt":
                passed += take_own(split_options(environment.pop(variable(f"{name}_options"), "")))
        for argument in arguments:
            passed += take_own(_split_argument(argument))
        once = tuple(dict.fromkeys(reversed(passed)))[::-1]  # Pyomo states each option in two places
        options = Options().but(arguments=once, environment=environment, given_at=perf_counter())
        own_filed, filed = _read_file(options._file_name())
        return options.but(own=own_filed | own, filed=filed, needs_new_file=bool(own_filed))

    @staticmethod
    def of(values: Mapping[str, object]) -> Options:
        """For the API, which has arguments in the place of the presolve_* options."""
        if own := sorted(key for key in values if key.lower() in OWN_OPTIONS):
            raise InputError(f"{own[0]} is not an option of the solver; solve() has an argument for it")
        return Options.gather(as_argument(key, value) for key, value in values.items()).but(own={})

    def with_own(self, key: str, value: str) -> Options:
        return self.but(own={**self.own, key: value})

    def as_read_by(self, solver: str) -> Options:
        options = self.but(sources=next(sources for name, sources in _SOURCES.items() if name in solver))
        if options._file_name() == self._file_name():
            return options
        own_filed, filed = _read_file(options._file_name())
        return options.but(filed=filed, needs_new_file=bool(own_filed))

    def _file_name(self) -> str:
        return self.stated.get(FILE_KEY, next(filter(os.path.isfile, self.sources.files), ""))

    def switch(self, key: str, default: bool) -> bool:
        value = self.own.get(key, "yes" if default else "no").lower()
        if value not in _SWITCH:
            raise InputError(f"{key} must be yes or no, not {value!r}")
        return _SWITCH[value]

    @property
    def schur(self) -> str:
        """auto, yes or no."""
        value = self.own.get("presolve_schur", "auto").lower()
        if value != "auto" and value not in _SWITCH:
            raise InputError(f"presolve_schur must be auto, yes or no, not {value!r}")
        return value if value == "auto" else "yes" if _SWITCH[value] else "no"

    @property
    def echo(self) -> list[str]:
        """The stated options as ASL repeats them."""
        from_environment = split_options(self.environment.get(variable(self.sources.variable), ""))
        return [*(as_argument(*pair) for pair in from_environment), *self.arguments]

    @property
    def chooses_linear_algebra(self) -> bool:
        own = ("linear_solver", "hsllib", "linear_system_scaling", "mumps_", "ma27_")
        return any(key.removeprefix("resto.").startswith(own) for key in self.values)

    def word(self, key: str) -> str:
        return self.values.get(key, "").lower()

    def number(self, key: str, default: float) -> float:
        try:
            value = float(self.values[key].lower().replace("d", "e"))
        except (KeyError, ValueError):
            return default
        return value if abs(value) < _NO_LIMIT else default

    @property
    def time_limit(self) -> float:
        return min(self.timeout, *(self.number(key, _NO_LIMIT) for key in _TIME_LIMITS))

    @property
    def iteration_limit(self) -> float:
        return min(self.number(key, _NO_LIMIT) for key in _ITERATION_LIMITS)

    def with_time_left(self, seconds: float) -> Options:
        """The user's time limits, cut to that."""
        seconds = max(seconds, _LEAST_SECONDS)
        longer = [key for key in _TIME_LIMITS if self.number(key, 0) > seconds]
        return self.overriding(dict.fromkeys(longer, f"{seconds:.3f}"))

    def overriding(self, values: Mapping[str, str]) -> Options:
        """Each goes where it beats the user's own: into the option file, or after the arguments."""
        filed = {key: value for key, value in values.items() if key in self.filed and self.sources.file_wins}
        added = [as_argument(key, value) for key, value in values.items() if key not in filed]
        changes = {"filed": {**self.filed, **filed}, "needs_new_file": self.needs_new_file or bool(filed)}
        return self.but(arguments=(*self.arguments, *added), **changes) if values else self

    def unset(self, values: Mapping[str, str]) -> dict[str, str]:
        """Those of the values whose option the user has not given, under any of its names."""
        given = {key.rpartition(".")[2] for key in self.values}
        return {key: value for key, value in values.items() if key not in given}

    def on_one_thread(self) -> Options:
        """Unless the user has chosen a number of threads."""
        if any(name in self.environment for name in ONE_THREAD):
            return self
        return self.but(environment={**self.environment, **ONE_THREAD})

    def new_file(self) -> bytes:
        """`filed`, as an option file."""
        return option_file(self.filed)


def option_file(values: Mapping[str, str]) -> bytes:
    words = {
        key: text if text.split() == [text] and "#" not in text else f'"{text}"'
        for key, text in values.items()
    }
    return for_c("".join(f"{key} {word}\n" for key, word in words.items()))
