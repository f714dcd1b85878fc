"""Solver options: from arguments, the environment and IPOPT's option file."""

from __future__ import annotations

import math
import os
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property

from .._errors import InputError
from .._restore.check import ACCEPTABLE, Tolerances

OWN_KEYS = ("presolve_method", "presolve_solver", "presolve_retry", "presolve_keep", "presolve_keep_files")
_QUOTED = r""""(?:[^"]|"")*"|'(?:[^']|'')*'"""
_OPTION = re.compile(rf"([^\s=]+)(?:\s*=\s*({_QUOTED}|\S*)|\s+({_QUOTED}|[^\s=]+)(?=\s|$)(?!\s*=))?")
_TIME_LIMITS = ("max_wall_time", "max_cpu_time")
_OTHER_TIME_LIMITS = ("bonmin.time_limit", "time_limit", "timelimit", "timelim", "lim:time", "maxtime")


def split_options(text: str) -> list[tuple[str, str | None]]:
    """The options in one string, by ASL's rules: `key=value` or `key value`, with quotes around spaces."""
    return [
        (match[1], _unquote(match[2] if match[2] is not None else match[3]))
        for match in _OPTION.finditer(text)
    ]


def _unquote(value: str | None) -> str | None:
    if value and len(value) > 1 and value[0] == value[-1] and value[0] in "\"'":
        return value[1:-1].replace(2 * value[0], value[0])
    return value


def as_argument(key: str, value: object) -> str:
    if value is None:
        return key
    text = ("yes" if value else "no") if isinstance(value, bool) else str(value)
    return f'{key}="{text.replace(chr(34), 2 * chr(34))}"' if re.search(r"\s", text) else f"{key}={text}"


def _split_argument(argument: str) -> list[tuple[str, str | None]]:
    """Pyomo does not quote a value with spaces, but it gives each option an argument of its own."""
    key, equals, value = argument.partition("=")
    whole = equals and "=" not in value and " " not in key and not value.startswith(("'", '"'))
    return [(key, value)] if whole and ("/" in value or key in OWN_KEYS) else split_options(argument)


@dataclass(frozen=True)
class Options:
    """`arguments` and `environment` are for the solver, and `own` holds the presolve_* options."""

    arguments: tuple[str, ...]
    environment: Mapping[str, str]
    own: Mapping[str, str]

    @staticmethod
    def gather(arguments: Iterable[str], program: str = "nlpresolve") -> Options:
        """Later sources win: ipopt_options, nlpresolve_options, PROGRAM_options, the arguments."""
        environment, own, passed = dict(os.environ), {}, []

        def take_own(options: list[tuple[str, str | None]]) -> list[str]:
            for key, value in options:
                if key in OWN_KEYS:
                    own[key] = value or ""
            return [as_argument(key, value) for key, value in options if key not in OWN_KEYS]

        if "presolve_" in environment.get("ipopt_options", ""):
            environment["ipopt_options"] = " ".join(take_own(split_options(environment["ipopt_options"])))
        for name in dict.fromkeys(("nlpresolve", program, program.replace("-", "_"))):
            if name != "ipopt":
                passed += take_own(split_options(environment.pop(f"{name}_options", "")))
        for argument in arguments:
            passed += take_own(_split_argument(argument))
        return Options(tuple(dict.fromkeys(reversed(passed)))[::-1], environment, own)

    def switch(self, key: str, default: bool) -> bool:
        value = self.own.get(key, "yes" if default else "no").lower()
        if value not in ("yes", "no", "true", "false", "1", "0"):
            raise InputError(f"{key} must be yes or no, not {value!r}")
        return value in ("yes", "true", "1")

    @cached_property
    def stated(self) -> dict[str, str]:
        """What IPOPT takes from the environment and the arguments."""
        pairs = split_options(self.environment.get("ipopt_options", ""))
        pairs += [pair for argument in self.arguments for pair in split_options(argument)]
        return {key: value or "" for key, value in pairs}

    @cached_property
    def values(self) -> dict[str, str]:
        """Those and the option file's, which win."""
        try:
            with open(self.stated.get("option_file_name", "ipopt.opt"), errors="replace") as file:
                words = re.findall(r'"[^"]*"|\S+', re.sub("#.*", "", file.read(1 << 20)))
        except OSError:
            words = []
        return self.stated | {
            key: value.strip('"') for key, value in zip(words[::2], words[1::2], strict=False)
        }

    def number(self, key: str, default: float) -> float:
        try:
            value = float(self.values[key].lower().replace("d", "e"))
        except (KeyError, ValueError):
            return default
        return value if math.isfinite(value) else default

    @property
    def time_limit(self) -> float:
        return min(self.number(key, math.inf) for key in _TIME_LIMITS + _OTHER_TIME_LIMITS)

    @property
    def iteration_limit(self) -> float:
        return min(self.number("max_iter", math.inf), self.number("maxit", math.inf))

    def with_limits(self, seconds: float, iterations: float) -> Options:
        """The user's limits, cut to what is left of them."""
        cut = {key: f"{max(seconds, 1e-3):.3f}" for key in _TIME_LIMITS if self.number(key, 0) > seconds}
        cut |= {
            key: str(int(iterations)) for key in ("max_iter", "maxit") if self.number(key, 0) > iterations
        }
        kept = [argument for argument in self.arguments if argument.partition("=")[0] not in cut]
        return Options((*kept, *(f"{key}={value}" for key, value in cut.items())), self.environment, self.own)

    def tolerances(self, code: int | None) -> Tolerances:
        """The check asks only what the solver promised."""
        overall = 100 * self.number("tol", 0)
        stated = Tolerances(
            max(overall, 2 * self.number("constr_viol_tol", 0), 100 * self.number("bound_relax_factor", 0)),
            overall,
            max(overall, 2 * self.number("compl_inf_tol", 0), 10 * self.number("mu_target", 0)),
        ).at_least(Tolerances())
        return stated.at_least(ACCEPTABLE) if code == 1 else stated
