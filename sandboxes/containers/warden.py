"""A container's first process: serves the Link operations on standard input and output.

It ends when its input does, and the container with it. Guests run as the same user, but cannot
signal it, and it is not dumpable, which closes its memory and descriptors to them.
"""

import json
import os
import sys
from typing import Any

from ..interface import Limits, Link, SandboxError
from ..linux import kernel, landlock, supervisor
from ..packages import locate_packages
from . import messages

assert sys.platform == "linux"


def main(limits: dict[str, Any], packages: list[str]) -> None:
    kernel.prctl(kernel.SET_DUMPABLE, 0)
    version = landlock.version()
    session = supervisor.Supervisor(
        Limits(**limits), locate_packages(packages), [], version, contained=True
    )
    _send({"separates": version > 0})
    links: dict[int, Link] = {}
    while True:
        order, requests = messages.unpack(sys.stdin.buffer.read)
        try:
            match order:
                case {"spawn": number, "capture": capture}:
                    links[number] = session.spawn(capture)
                    _send({})
                case {"exchange": number, "seconds": seconds}:
                    result = links[number].exchange(requests, seconds)
                    header = {"stop": result.stop and vars(result.stop), "at": len(result.replies)}
                    _send(header, result.replies + result.output)
                case {"close": number}:
                    links.pop(number).close()
        except SandboxError as error:
            _send({"error": str(error)})


def _send(header: dict[str, Any], body: bytes = b"") -> None:
    sys.stdout.buffer.write(messages.pack(header, body))
    sys.stdout.buffer.flush()


if __name__ == "__main__":
    try:
        main(*json.loads(sys.argv[1]))
    except SandboxError as error:
        _send({"error": str(error)})
    except EOFError:
        os._exit(0)
