"""Write a `Report` as text, as HTML, or in the format of a CI service or course site.

- `formats` has one module or package for each output format, and says how to add one.
- `output` sends the result to the terminal, a pipe or a file.
- `phrases` and `ci_commands` hold the wording and the escaping that the formats share.
"""
