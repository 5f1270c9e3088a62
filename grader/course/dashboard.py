"""The lecturer's view of a class as HTML."""

from collections import Counter, defaultdict
from collections.abc import Callable, Mapping
from decimal import Decimal
from statistics import mean, median
from typing import NamedTuple

from markupsafe import Markup

from grader.course.grades import ClassGrades, Concern, Grade
from grader.course.summary import Mistake
from grader.reporting.formats.html.page import render_page, render_template

_BINS = 10
_MAX_MISTAKES = 40


class _Bin(NamedTuple):
    low: Decimal
    high: Decimal
    students: int


class _Group(NamedTuple):
    smallest: Mistake
    checks: list[str]
    grades: list[Grade]


def render_dashboard_page(
    results: ClassGrades, link: Callable[[str], str], downloads: Mapping[str, str] | None = None
) -> str:
    """A self-contained page. `link` gives a submission's address; `downloads` labels others."""
    title = f"Class results: {results.course.title}"
    return render_page(title, render_dashboard_body(results, link, downloads), script=True)


def render_dashboard_body(
    results: ClassGrades, link: Callable[[str], str], downloads: Mapping[str, str] | None = None
) -> Markup:
    """The content of `render_dashboard_page`, to go inside a layout's main element."""
    grades = results.grades
    scores = [grade.score for grade in grades if grade.score is not None]
    # A group has a row for each member, but its code counts once.
    submissions = list({g.submission: g for g in reversed(grades) if g.submission}.values())[::-1]
    graded = [g.summary for g in submissions if g.summary and g.status == "graded"]
    taken = Counter(check for summary in graded for check in summary.checks)
    passed = Counter(c for s in graded for c, ok in zip(s.checks, s.passed, strict=True) if ok)
    groups = _groups(submissions)
    return render_template(
        "grader.course",
        "dashboard.html",
        course=results.course,
        grades=grades,
        link=link,
        downloads=downloads or {},
        submissions=len(submissions),
        graded=len(graded),
        mean=round(mean(scores), 1) if scores else None,
        median=round(median(scores), 2) if scores else None,
        bins=_histogram(scores, results.course.max_score),
        rates=[(check, passed[check], count) for check, count in taken.items()],
        groups=groups[:_MAX_MISTAKES],
        other_mistakes=len(groups[_MAX_MISTAKES:]),
        concerns=_concerns(grades),
        attention=sum(bool(grade.concerns) for grade in grades),
    )


def _histogram(scores: list[Decimal], maximum: Decimal) -> list[_Bin]:
    """Tenths of the maximum, each with its lower edge, and then full marks on their own."""
    if not scores or not maximum:
        return []
    counts = Counter(min(int(score * _BINS / maximum), _BINS) for score in scores)
    step = maximum / _BINS
    return [_Bin(i * step, min(maximum, (i + 1) * step), counts[i]) for i in range(_BINS + 1)]


def _groups(submissions: list[Grade]) -> list[_Group]:
    """Those who made each mistake, the commonest first."""
    made = defaultdict(list)
    for grade in submissions:
        for mistake in grade.summary.mistakes if grade.summary else ():
            made[mistake.key].append((mistake, grade))
    return [
        _Group(
            min((mistake for mistake, _ in pairs), key=lambda mistake: mistake.smallness),
            sorted({mistake.check for mistake, _ in pairs}),
            [grade for _, grade in pairs],
        )
        for pairs in sorted(made.values(), key=len, reverse=True)
    ]


def _concerns(grades: list[Grade]) -> list[tuple[Concern, list[Grade]]]:
    rows = defaultdict(list)
    for grade in grades:
        for concern in grade.concerns:
            rows[concern].append(grade)
    return sorted(rows.items(), key=lambda item: item[0].rank)
