"""The output formats: one module or package for each value of `grader check --format`.

To add a format:

1. Add a module here, with a function that takes a `Report` and returns a string. `junit` is a
   short example. Pass the result through `ci_commands`, because reports quote students' text.
2. Register it in `registry`: add its name to `Format`, and a case to `render`. The command line
   and the tests that cover all formats then find it.
3. List it in tests/promises/public.txt and in the docs.

If a service records the format's score as a grade, also add it to the formats that
`grader.cli.check` never runs without a sandbox.
"""
