"""A small class, and a way to take it through `load_course` and `write_class` as a batch does."""

import csv
from decimal import Decimal

from grader.core.storage import write_atomically
from grader.core.submission import Person, Receipt
from grader.course.course import load_course
from grader.course.outputs import write_class
from grader.course.summary import ReportSummary

CANVAS = """\
Student,ID,SIS User ID,SIS Login ID,Section,Quiz (2000),Huffman Coding (2001),Current Score
,,,,,,Manual Posting,
    Points Possible,,,,,5.00,20.00,(read only)
"A, Student",1001,1002,student-a,S1,4.50,,90.00
"B, Stüdent",1002,00072,student-b,S1,EX,3.00,15.00
"C, Student",1003,00073,student-c,S2,,7.00,35.00
"Student, Test",1999,,abc123,S1,,,
"""
MOODLE = """\
Identifier,"Full name","Email address",Status,Grade,"Maximum Grade","Grade can be changed",\
"Last modified (submission)","Last modified (grade)","Feedback comments"
"Participant 11","Student A",student-a@example.org,Submitted,,10.00,Yes,\
"Saturday, 10 October 2026, 10:22 AM",-,"Two
lines, ""quoted"" "
"Participant 12","Stüdent B",student-b@example.org,Submitted,,10.00,Yes,\
"Sunday, 11 October 2026, 12:30 PM",-,
"Participant 13","Student C",student-c@example.org,"No submission",,10.00,Yes,-,-,
"""
LIST = """\
id,name,email
0071,Student A,student-a@example.org
0072,Stüdent B,student-b@example.org
0073,Student C,student-c@example.org
"""


def receipt(id, site="folder", name="", *ids, **fields):
    return Receipt(id, site, (Person(name, ids),) if name or ids else (), **fields)


def load(folder, receipts, column=None, **contents):
    """`contents` are the text or bytes of the roster, overrides and late_policy files."""
    for name, content in contents.items():
        write_atomically(folder / name, content)
    return load_course(
        receipts,
        name="huffman",
        title="Huffman coding",
        max_score=Decimal(100),
        out=folder / "out",
        column=column,
        **{name: folder / name for name in contents},
    )


def run(folder, receipts, reports, pool=None, **options):
    """Write the class to folder/out, and return the rows of its grades.csv."""
    out = folder / "out"
    course = load(folder, receipts, **options)
    for report in reports:
        write_atomically(out / "reports" / f"{report.submission}.json", report.model_dump_json())
    write_class(out, course, map(ReportSummary.from_report, reports), pool)
    with (out / "grades.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def columns(rows, *names):
    return [tuple(row[name] for name in names) for row in rows]
