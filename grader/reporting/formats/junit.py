"""JUnit XML as GitLab reads it: a suite for each task, and a case for each check."""

from posixpath import join
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from grader.core.report import CheckResult, Report
from grader.reporting import escape_ci_commands, phrases
from grader.reporting.formats.text.failures import explain_failure

_COUNTS = {"failures": "failure", "errors": "error", "skipped": "skipped"}


def junit_xml(report: Report, folder: str = "") -> str:
    root = Element("testsuites", name=report.assignment, time=str(report.run.seconds))
    for task, checks in report.tasks.items():
        suite = SubElement(root, "testsuite", name=task)
        suite.extend([_case(check, report, folder) for check in checks])
    if report.status != "graded":
        # No cases at all would read as a success.
        suite = SubElement(root, "testsuite", name=report.assignment)
        case = SubElement(suite, "testcase", classname=report.assignment, name="submission")
        kind = "error" if report.status == "error" else "failure"
        problem = SubElement(case, kind, message=phrases.describe_result(report))
        problem.text = "\n".join((*report.notes, phrases.describe_result(report)))
    elif report.notes and (first := root.find("*/testcase")) is not None:
        # GitLab shows no output but a case's.
        SubElement(first, "system-out").text = "\n".join(report.notes)
    for element in (root, *root):
        element.set("tests", str(len(element.findall(".//testcase"))))
        for attribute, tag in _COUNTS.items():
            element.set(attribute, str(len(element.findall(f".//{tag}"))))
    indent(root)
    body = escape_ci_commands.markup(tostring(root, "unicode"))
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{body}\n'


def _case(check: CheckResult, report: Report, folder: str) -> Element:
    name = phrases.short_name(check.id, check.task)
    case = Element("testcase", classname=check.task, name=name)
    if check.location:
        case.set("file", join(folder, check.location.file))
        case.set("line", str(check.location.line))
    if check.status != "passed":
        kind = "failure" if check.status == "failed" else "skipped"
        heading = f"{phrases.title(check)} ({phrases.fraction([check])})"
        problem = SubElement(case, kind, message=check.message)
        problem.text = f"{heading}\n\n{explain_failure(check, report)}"
    return case
