"""From a class's reports to its gradebook: rosters, overrides, lateness and the class's files.

A batch calls `load_course` before grading, `Summary.of` on each report, and `write_class` at the
end. The service, which has no files, makes a `Course` itself and calls `grade_class`.
"""

from grader.course.course import Course, load_course
from grader.course.feedback import adjustment
from grader.course.grades import Results, grade_class
from grader.course.late import LatePolicy
from grader.course.outputs import write_class
from grader.course.overrides import Override
from grader.course.roster import parse_roster
from grader.course.summary import Summary
from grader.course.table import grades_csv
from grader.course.text import decode

__all__ = [
    "Course",
    "LatePolicy",
    "Override",
    "Results",
    "Summary",
    "adjustment",
    "decode",
    "grade_class",
    "grades_csv",
    "load_course",
    "parse_roster",
    "write_class",
]
