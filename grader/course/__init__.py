"""Turn a class's reports into its gradebook: rosters, overrides, late penalties and class files.

A batch calls `load_course` before grading, `ReportSummary.from_report` on each report, and
`write_class` at the end. The service has no files, so it builds a `Course` and calls `grade_class`.
"""
