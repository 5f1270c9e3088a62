"""Turn what students submit into a `Submission`. docs/staff/intake.md gives the rules.

There are two entry points:

- `read` reads one submission. It runs `search` (list the files), `choose` (find the wanted file),
  `source` (decode it) and `assemble` (add the other files that it needs).
- `download` splits a whole class into submissions. `sites` has one module for each course site's
  download layout, and says how to add one.

Nothing here writes to disk, follows a link inside a submission or runs a student's code.
"""
