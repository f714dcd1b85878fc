"""Spares a command the page faults of a large model, which would take a tenth of its time.

Each round of presolve frees its arrays and makes new ones. glibc hands those back to the system and gets
them again page by page. Only the commands change that: a library must leave its host's allocator alone.
"""

import ctypes

_TRIM_THRESHOLD, _MMAP_MAX = -1, -4  # settings of mallopt


def keep_freed_pages() -> None:
    """For a process that ends soon. Other C libraries have no such setting."""
    libc = ctypes.CDLL(None)
    if hasattr(libc, "gnu_get_libc_version"):
        libc.mallopt(_MMAP_MAX, 0)
        libc.mallopt(_TRIM_THRESHOLD, -1)
