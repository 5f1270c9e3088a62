"""Turn what students hand in into submissions. docs/staff/intake.md gives the rules.

One submission goes through `search` (list it), `choose` (find the wanted file), `source` (decode
it) and `assemble` (add what it needs). `download` and `sites` split a class into submissions.
Nothing here writes to disk, follows a link or runs a student's code.
"""
