"""Starts the zygote. Run as `python -S FOLDER`, with its socket as standard input."""

import importlib
import os
import sys

# As top-level packages, so that the folder which also holds the answers is never on the path.
sys.path[0] = os.path.dirname(sys.path[0])
server, zygote = map(importlib.import_module, ("guest.server", "linux.zygote"))
del sys.path[0]
for name in [name for name in sys.modules if name.partition(".")[0] == "linux"]:
    del sys.modules[name]

zygote.main(server.serve)
