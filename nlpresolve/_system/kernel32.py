"""The calls of Windows that Python does not wrap."""

import ctypes
import sys
from ctypes import byref, c_int, c_size_t, c_uint64
from ctypes.wintypes import BOOL, DWORD, HANDLE, LPCWSTR, LPVOID, LPWSTR
from typing import Any

assert sys.platform == "win32"

_LIBRARY = ctypes.WinDLL("kernel32", use_last_error=True)
_EXTENDED_LIMITS, _KILL_ON_JOB_CLOSE = 9, 0x2000
_LOCK_VIOLATION = 33
# A lock also bars readers from its bytes, so ours is far beyond the end of any file.
_LOCK_AT = (0, 1 << 30)  # the low and the high half
_LONGEST_PATH, _MOST_MODULES = 32768, 1024  # Windows's own limit, and many times Python's need


def _function(name: str, result: Any, *arguments: Any, library: Any = _LIBRARY) -> Any:
    function = getattr(library, name)
    function.restype, function.argtypes = result, arguments
    return function


_create_job = _function("CreateJobObjectW", HANDLE, LPVOID, LPCWSTR)
_set_job = _function("SetInformationJobObject", BOOL, HANDLE, c_int, LPVOID, DWORD)
_assign = _function("AssignProcessToJobObject", BOOL, HANDLE, HANDLE)
_resume = _function("NtResumeProcess", c_int, HANDLE, library=ctypes.WinDLL("ntdll"))
_lock = _function("LockFile", BOOL, HANDLE, DWORD, DWORD, DWORD, DWORD)
_modules = _function("K32EnumProcessModules", BOOL, HANDLE, LPVOID, DWORD, LPVOID)
_short_path = _function("GetShortPathNameW", DWORD, LPCWSTR, LPWSTR, DWORD)
_create_event = _function("CreateEventW", HANDLE, LPVOID, BOOL, BOOL, LPCWSTR)
_console_processes = _function("GetConsoleProcessList", DWORD, LPVOID, DWORD)
end_job = _function("TerminateJobObject", BOOL, HANDLE, DWORD)
set_event = _function("SetEvent", BOOL, HANDLE)
set_error_mode = _function("SetErrorMode", DWORD, DWORD)


class _Limits(ctypes.Structure):
    """JOBOBJECT_EXTENDED_LIMIT_INFORMATION, of which we set only the flags."""

    _fields_ = (
        ("times", c_uint64 * 2),
        ("flags", DWORD),
        ("working_set", c_size_t * 2),
        ("processes", DWORD),
        ("affinity", c_size_t),
        ("classes", DWORD * 2),
        ("input_and_output", c_uint64 * 6),
        ("memory", c_size_t * 4),
    )


def _checked(result: int | None) -> int:
    if not result:
        raise ctypes.WinError(ctypes.get_last_error())
    return result


def new_job() -> int:
    """Its processes end when its handle is closed, which the system does however we end."""
    job, limits = _checked(_create_job(None, None)), _Limits(flags=_KILL_ON_JOB_CLOSE)
    _checked(_set_job(job, _EXTENDED_LIMITS, byref(limits), ctypes.sizeof(limits)))
    return job


def run_in_job(job: int, suspended_process: int) -> None:
    _checked(_assign(job, suspended_process))
    _resume(suspended_process)


def new_event() -> int:
    return _checked(_create_event(None, False, False, None))


def has_console() -> bool:
    return bool(_console_processes(byref(DWORD()), 1))


def is_locked(file: int) -> bool:
    """If not, we lock it."""
    return not _lock(file, *_LOCK_AT, 1, 0) and ctypes.get_last_error() == _LOCK_VIOLATION


def loaded_libraries() -> list[Any]:
    modules = (HANDLE * _MOST_MODULES)()
    _checked(_modules(-1, modules, ctypes.sizeof(modules), byref(DWORD())))  # -1 is this process
    return [ctypes.CDLL("", handle=module) for module in modules if module]


def short_path(path: str) -> str:
    """Its 8.3 form, if the disk keeps those."""
    buffer = ctypes.create_unicode_buffer(_LONGEST_PATH)
    return buffer.value if _short_path(path, buffer, _LONGEST_PATH) else path
