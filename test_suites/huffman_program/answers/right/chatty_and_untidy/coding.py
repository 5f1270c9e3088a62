# base: model
"""It prints, leaves files about, refuses to overwrite, and was handed in with old output."""

import os
import sys


def write(path, data):
    print("writing", path)
    print("debug\n" * 30_000, file=sys.stderr)
    os.mkdir("logs")
    with open(path, "xb") as file:
        file.write(data)
