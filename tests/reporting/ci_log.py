"""Read a log the way that GitHub's runner reads it."""

import re


def parse_workflow_commands(log):
    """Each workflow command's name, properties and message."""
    found = []
    for line in re.split(r"[\r\n]", log):
        if line.lstrip().startswith("::"):
            head, _, message = line.lstrip()[2:].partition("::")
            name, _, listed = head.partition(" ")
            pairs = (pair.partition("=") for pair in listed.split(","))
            found.append((name, {k: _unescaped(v) for k, _, v in pairs}, _unescaped(message)))
        if "##[" in line:
            found.append(("old form", {}, line))
    return found


def _unescaped(text):
    return re.sub("%(0D|0A|3A|2C|25)", lambda match: chr(int(match[1], 16)), text)
