"""Starts one guest for the `none` back end. Run it as `python FOLDER PACKAGES_AS_JSON`.

Requests arrive on standard input, and replies leave on standard output. What the student's code
prints goes to standard error.
"""

import importlib.util
import json
import os
import sys


def main() -> None:
    """Load this folder as the package `guest`, move the descriptors, and serve."""
    folder = sys.path.pop(0)
    spec = importlib.util.spec_from_file_location("guest", f"{folder}/__init__.py")
    assert spec
    assert spec.loader
    sys.modules["guest"] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(sys.modules["guest"])
    server = importlib.import_module("guest.server")

    # The numbers are high, so that a careless os.write in the student's code does not hit them.
    request_fd = os.dup2(0, 100, inheritable=False)
    reply_fd = os.dup2(1, 101, inheritable=False)
    with open(os.devnull, "rb") as devnull:
        os.dup2(devnull.fileno(), 0)
    os.dup2(2, 1)
    server.serve(request_fd, reply_fd, json.loads(sys.argv[1]))


main()
