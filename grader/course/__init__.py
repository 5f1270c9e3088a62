"""Turn a class's reports into its gradebook, using the roster, overrides and late policy.

`grader batch` calls `load_course` before grading, `ReportSummary.from_report` on each report, and
`write_class` at the end. The service reads no files, so it builds a `Course` itself and calls
`grade_class`. Each course site's gradebook has one module in `gradebook_formats`.
"""
