"""Every call that differs between operating systems. A module for another one needs the same names."""

from .posix import *  # noqa: F403
