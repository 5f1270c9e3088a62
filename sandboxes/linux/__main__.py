"""Starts the zygote. Run it as `python -S FOLDER`, with its socket as standard input."""

import importlib
import os
import sys

# `guest` and `linux` are imported as top-level packages. Importing them through `sandboxes` would
# put its parent folder on the path, and that folder also holds the reference solutions.
sys.path[0] = os.path.dirname(sys.path[0])
server = importlib.import_module("guest.server")
zygote = importlib.import_module("linux.zygote")
del sys.path[0]
for name in list(sys.modules):
    if name.partition(".")[0] == "linux":
        del sys.modules[name]

zygote.main(server.serve)
