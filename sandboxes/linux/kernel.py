"""The system calls that Python does not wrap.

libseccomp is a shared library that a plain machine or a course's image may lack, and the `landlock`
package cannot be had inside such an image either. What we need of the two is a few calls.
"""

import ctypes
import os
import struct
import sys

from . import syscalls

assert sys.platform == "linux"

SET_PDEATHSIG, SET_DUMPABLE, SET_CHILD_SUBREAPER, SET_NO_NEW_PRIVS = 1, 4, 36, 38
_CAPABILITY_VERSION_3 = 0x20080522

_syscall = ctypes.CDLL(None, use_errno=True).syscall
_syscall.restype = ctypes.c_long


def call(name: str, *args: int | bytes) -> int:
    """Make a system call. Bytes are passed by address."""
    number = syscalls.NUMBERS[name]
    words = [ctypes.c_long(a) if isinstance(a, int) else a for a in (number, *args)]
    result: int = _syscall(*words)
    if result < 0:
        code = ctypes.get_errno()
        raise OSError(code, f"{name}: {os.strerror(code)}")
    return result


def address(data: bytes) -> int:
    """Valid for as long as the caller keeps `data`."""
    return ctypes.cast(ctypes.c_char_p(data), ctypes.c_void_p).value or 0


def prctl(option: int, value: int) -> None:
    call("prctl", option, value, 0, 0, 0)


def drop_capabilities() -> None:
    """With no-new-privileges set, not even an exec as root brings them back."""
    call("capset", struct.pack("Ii", _CAPABILITY_VERSION_3, 0), bytes(24))
