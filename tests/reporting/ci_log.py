"""Read a log the way that GitHub's runner reads it."""

import re


def parse_workflow_commands(log):
    """Return the name, properties and message of each workflow command in the log."""
    found = []
    for line in re.split(r"[\r\n]", log):
        if line.lstrip().startswith("::"):
            head, _, message = line.lstrip()[2:].partition("::")
            name, _, properties = head.partition(" ")
            pairs = (pair.partition("=") for pair in properties.split(","))
            found.append((name, {k: _unescape(v) for k, _, v in pairs}, _unescape(message)))
        if "##[" in line:
            found.append(("old form", {}, line))
    return found


def _unescape(text):
    return re.sub("%(0D|0A|3A|2C|25)", lambda match: chr(int(match[1], 16)), text)
