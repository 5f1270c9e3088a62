"""Starts one guest on standard input and output, with prints on standard error.

Run as `python FOLDER PACKAGES_AS_JSON`. This is how the `none` back end starts it.
"""

import importlib.util
import json
import os
import sys


def main() -> None:
    folder = sys.path.pop(0)
    spec = importlib.util.spec_from_file_location("guest", f"{folder}/__init__.py")
    assert spec
    assert spec.loader
    sys.modules["guest"] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(sys.modules["guest"])
    server = importlib.import_module("guest.server")

    # Past the low numbers, to which a careless os.write might go.
    requests, replies = os.dup2(0, 100, False), os.dup2(1, 101, False)
    with open(os.devnull, "rb") as nothing:
        os.dup2(nothing.fileno(), 0)
    os.dup2(2, 1)
    server.serve(requests, replies, json.loads(sys.argv[1]))


main()
