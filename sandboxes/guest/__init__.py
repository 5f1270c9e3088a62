"""The code that runs inside a sandbox, beside the student's.

It uses the standard library and relative imports alone, because a sandbox loads this folder by
itself as the package `guest`. Student code can patch any of it, so it holds nothing secret and
decides nothing: the host treats every reply as the student's own words.
"""

OUT_OF_MEMORY = 173
"""The exit code after a MemoryError, when there may be no room left to write a reply."""
