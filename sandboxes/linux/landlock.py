"""Closes the file system to a guest, but for what it is granted.

A guest takes two rulesets and may do only what both allow. The shared one has hundreds of rules,
which pick their way round the secrets, and is built once. Its own has a dozen, and tells its
scratch folder from the others.
"""

import os
import stat
import struct
import sys
from collections.abc import Iterable, Iterator

from . import kernel
from .plan import Plan

assert sys.platform == "linux"

_EXECUTE, _WRITE_FILE, _READ_FILE, _READ_DIR = 1, 1 << 1, 1 << 2, 1 << 3
_REMOVE_DIR, _REMOVE_FILE, _MAKE_DIR, _MAKE_REG = 1 << 4, 1 << 5, 1 << 7, 1 << 8
_REFER, _TRUNCATE = 1 << 13, 1 << 14
_FOR_FILES = _EXECUTE | _WRITE_FILE | _READ_FILE | _TRUNCATE
_SCRATCH = _READ_DIR | _REMOVE_DIR | _REMOVE_FILE | _MAKE_DIR | _MAKE_REG | _REFER | _FOR_FILES
_RIGHTS_BY_VERSION = {1: 13, 2: 14, 3: 15, 4: 15}
_TCP, _SIGNALS_AND_ABSTRACT_SOCKETS = 0b11, 0b11


def version() -> int:
    """0 if the kernel has no Landlock, or it is switched off."""
    try:
        return kernel.call("landlock_create_ruleset", 0, 0, 1)
    except OSError:
        return 0


class Rules:
    """Built in the zygote, and applied in each guest."""

    def __init__(self, plan: Plan) -> None:
        self._known = (1 << _RIGHTS_BY_VERSION.get(plan.landlock, 16)) - 1
        self._scratch = self._known & _SCRATCH & ~(0 if plan.contained else _EXECUTE)
        # Seccomp already denies these. Newer kernels can do so a second time.
        self._handled = struct.pack(
            "QQQ",
            self._known,
            _TCP if plan.landlock >= 4 else 0,
            _SIGNALS_AND_ABSTRACT_SOCKETS if plan.landlock >= 6 else 0,
        )
        reading = _READ_FILE | _READ_DIR | (_EXECUTE if plan.programs else 0)
        self._own = [*_rules(plan.trees, reading), *_rules([os.devnull], _READ_FILE | _WRITE_FILE)]

        shared = self._known & (_READ_FILE | _REFER)
        self._shared = _ruleset(struct.pack("Q", shared), [])
        for rule in _rules([*plan.readable, plan.home, os.devnull], shared):
            _add(self._shared, rule)
            os.close(struct.unpack("=Qi", rule)[1])

    def apply(self, scratch: int) -> None:
        own = _ruleset(self._handled, [*self._own, struct.pack("=Qi", self._scratch, scratch)])
        kernel.call("landlock_restrict_self", own, 0)
        kernel.call("landlock_restrict_self", self._shared, 0)


def _rules(paths: Iterable[str], rights: int) -> Iterator[bytes]:
    for path in paths:
        try:
            descriptor = os.open(path, os.O_PATH)
        except (FileNotFoundError, PermissionError):
            continue
        is_folder = stat.S_ISDIR(os.fstat(descriptor).st_mode)
        yield struct.pack("=Qi", rights if is_folder else rights & _FOR_FILES, descriptor)


def _ruleset(handled: bytes, rules: Iterable[bytes]) -> int:
    ruleset = kernel.call("landlock_create_ruleset", handled, len(handled), 0)
    for rule in rules:
        _add(ruleset, rule)
    return ruleset


def _add(ruleset: int, rule: bytes) -> None:
    kernel.call("landlock_add_rule", ruleset, 1, rule, 0)
