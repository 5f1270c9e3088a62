"""From a class's reports to its gradebook: rosters, overrides, lateness and the class's files.

A batch calls `load_course` before grading, `Summary.of` on each report, and `write_class` at the
end. A caller with no files uses `assemble_course` and `grade_class`, and the writers one by one.
"""

from grader.course.course import Course, assemble_course, load_course
from grader.course.feedback import adjustment, moodle_feedback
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
    "assemble_course",
    "decode",
    "grade_class",
    "grades_csv",
    "load_course",
    "moodle_feedback",
    "parse_roster",
    "write_class",
]
