"""Sample rosters, and helpers that call `load_course` and `write_class` as a batch does."""

import codecs
import csv
import io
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
# Berlin's clocks go back on the night after this deadline.
POLICY = """\
deadline = 2026-10-24 12:00:00
zone = "Europe/Berlin"
grace_minutes = 10
percent_per_day = 10
max_percent = 35
"""


def make_receipt(id, site="folder", name="", *ids, **fields):
    return Receipt(id, site, (Person(name, ids),) if name or ids else (), **fields)


def load_class(folder, receipts, column=None, **contents):
    """Load a course. `contents` are the text or bytes of `roster`, `overrides` or `late_policy`."""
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


def write_outputs(folder, receipts, reports, pool=None, **options):
    """Write the class to folder/out, and return the rows of its grades.csv."""
    out = folder / "out"
    course = load_class(folder, receipts, **options)
    for report in reports:
        write_atomically(out / "reports" / f"{report.submission}.json", report.model_dump_json())
    write_class(out, course, map(ReportSummary.from_report, reports), pool)
    with (out / "grades.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def select_columns(rows, *names):
    return [tuple(row[name] for name in names) for row in rows]


def save_as_csv(text, **dialect):
    """Rewrite CSV text in another dialect."""
    out = io.StringIO()
    csv.writer(out, **dialect).writerows(csv.reader(io.StringIO(text)))
    return out.getvalue()


# The ways in which a spreadsheet program or an editor may save the same roster.
SAVE_METHODS = {
    "byte order mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 big-endian": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-le"),
    "utf-32": lambda text: text.encode("utf-32"),
    "cp1252": lambda text: text.encode("cp1252"),
    "mac roman": lambda text: text.encode("mac_roman"),
    "decomposed": lambda text: text.replace("ü", "u\u0308"),
    "semicolons": lambda text: save_as_csv(text, delimiter=";"),
    "tabs": lambda text: save_as_csv(text, delimiter="\t"),
    "all quoted": lambda text: save_as_csv(text, quoting=csv.QUOTE_ALL),
    "old mac": lambda text: text.replace("\n", "\r"),
    "title": lambda text: "sep=,\nStudent,\nClass list; autumn,,\n,,\n\n" + text,
    "empty rows": lambda text: text + ",,\n\n \n",
    "upper case": lambda text: text.partition("\n")[0].upper() + text[text.index("\n") :],
    "no last line end": str.rstrip,
}
