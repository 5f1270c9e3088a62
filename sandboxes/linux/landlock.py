"""Denies a guest all access to the file system, except for the paths that it is granted.

Each guest applies two rulesets, and may do only what both of them allow:

- The *shared* ruleset says which files may be read. It needs hundreds of rules to leave out the
  secrets, so the zygote builds it only once.
- The guest's *own* ruleset covers every kind of access. It has about a dozen rules, and grants the
  guest's scratch folder but not those of other guests.

The constants come from <linux/landlock.h>.
"""

import os
import stat
import struct
import sys
from collections.abc import Iterable, Iterator

from . import kernel
from .config import ZygoteConfig

assert sys.platform == "linux"

_EXECUTE = 1 << 0
_WRITE_FILE = 1 << 1
_READ_FILE = 1 << 2
_READ_DIR = 1 << 3
_REMOVE_DIR = 1 << 4
_REMOVE_FILE = 1 << 5
_MAKE_DIR = 1 << 7
_MAKE_REG = 1 << 8
_REFER = 1 << 13
_TRUNCATE = 1 << 14

_FILE_RIGHTS = _EXECUTE | _WRITE_FILE | _READ_FILE | _TRUNCATE
"""The rights that a rule for a single file may have."""
_SCRATCH_RIGHTS = (
    _FILE_RIGHTS | _READ_DIR | _REMOVE_DIR | _REMOVE_FILE | _MAKE_DIR | _MAKE_REG | _REFER
)
_RIGHT_COUNT_BY_VERSION = {1: 13, 2: 14, 3: 15, 4: 15}
_LATEST_RIGHT_COUNT = 16

_NET_BIND_AND_CONNECT_TCP = 0b11
_SCOPE_ABSTRACT_SOCKETS_AND_SIGNALS = 0b11
_CREATE_RULESET_VERSION = 1
_RULE_PATH_BENEATH = 1
_PATH_RULE = struct.Struct("=Qi")
"""`struct landlock_path_beneath_attr`: the allowed rights, and a descriptor for the path."""


def version() -> int:
    """Return the kernel's Landlock ABI version, or 0 if Landlock is missing or switched off."""
    try:
        return kernel.syscall("landlock_create_ruleset", 0, 0, _CREATE_RULESET_VERSION)
    except OSError:
        return 0


class Rules:
    """The two rulesets. The zygote prepares them, and each guest applies them."""

    def __init__(self, config: ZygoteConfig) -> None:
        abi = config.landlock_version
        supported_rights = (1 << _RIGHT_COUNT_BY_VERSION.get(abi, _LATEST_RIGHT_COUNT)) - 1
        # Seccomp already denies TCP, abstract sockets and signals to other processes. On a newer
        # kernel, Landlock denies them a second time.
        self._own_attributes = struct.pack(
            "QQQ",
            supported_rights,
            _NET_BIND_AND_CONNECT_TCP if abi >= 4 else 0,
            _SCOPE_ABSTRACT_SOCKETS_AND_SIGNALS if abi >= 6 else 0,
        )
        self._scratch_rights = supported_rights & _SCRATCH_RIGHTS
        if not config.in_container:
            self._scratch_rights &= ~_EXECUTE
        read_rights = _READ_FILE | _READ_DIR
        if config.allow_subprocesses:
            read_rights |= _EXECUTE
        self._own_rules = [
            *_open_rules(config.allowed_roots, read_rights),
            *_open_rules([os.devnull], _READ_FILE | _WRITE_FILE),
        ]

        shared_rights = supported_rights & (_READ_FILE | _REFER)
        shared_paths = [*config.readable_paths, config.scratch_root, os.devnull]
        self._shared_ruleset = _create_ruleset(struct.pack("Q", shared_rights))
        for rights, descriptor in _open_rules(shared_paths, shared_rights):
            _add_rule(self._shared_ruleset, rights, descriptor)
            os.close(descriptor)

    def apply(self, scratch_fd: int) -> None:
        """Permanently restrict this process, whose scratch folder is open as `scratch_fd`."""
        own_ruleset = _create_ruleset(self._own_attributes)
        for rights, descriptor in [*self._own_rules, (self._scratch_rights, scratch_fd)]:
            _add_rule(own_ruleset, rights, descriptor)
        kernel.syscall("landlock_restrict_self", own_ruleset, 0)
        kernel.syscall("landlock_restrict_self", self._shared_ruleset, 0)


def _open_rules(paths: Iterable[str], rights: int) -> Iterator[tuple[int, int]]:
    """Yield the rights and an open descriptor for each path that can be opened."""
    for path in paths:
        try:
            descriptor = os.open(path, os.O_PATH)
        except (FileNotFoundError, PermissionError):
            continue
        is_folder = stat.S_ISDIR(os.fstat(descriptor).st_mode)
        yield (rights if is_folder else rights & _FILE_RIGHTS), descriptor


def _create_ruleset(attributes: bytes) -> int:
    """Create a ruleset. It denies each right in `attributes`, except where a rule allows it."""
    return kernel.syscall("landlock_create_ruleset", attributes, len(attributes), 0)


def _add_rule(ruleset: int, rights: int, descriptor: int) -> None:
    rule = _PATH_RULE.pack(rights, descriptor)
    kernel.syscall("landlock_add_rule", ruleset, _RULE_PATH_BENEATH, rule, 0)
