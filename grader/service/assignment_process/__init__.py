"""Run a stored assignment's code in a child process.

The web server does this to inspect an assignment that staff register, and a worker does it to
grade. A check that crashes or hangs therefore cannot stop either of them.
"""
