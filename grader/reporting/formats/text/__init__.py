"""The text format, for a terminal.

`report` arranges the whole report. `failures` explains one failed check, and the other formats
reuse it. `trees` draws trees, and `layout` wraps and colours the lines.
"""
