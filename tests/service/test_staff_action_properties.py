"""Properties of one student's grade, over generated sequences of staff actions and submissions."""

from contextlib import closing, suppress
from datetime import UTC
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from grader.core.errors import UsageError
from grader.course.overrides import StudentOverride
from grader.service import tables
from grader.service.assignments import mark_work_as_seen, save_override, save_rules
from grader.service.database import Database
from grader.service.errors import PermissionDeniedError
from grader.service.migrations.runner import migrate
from grader.service.rules import Rules
from grader.service.settings import Settings
from grader.service.student_results import StudentResults
from grader.service.submissions import accept_submission
from tests.course.deadlines import CLOCK_CHANGES, extensions_near, penalties, times_near

SETTINGS = Settings(uploads_per_minute=100)


@pytest.fixture(scope="module")
def database(tmp_path_factory):
    with closing(Database(f"sqlite:///{tmp_path_factory.mktemp('actions')}/db")) as database:
        migrate(database)
        yield database


class Term:
    """One student and one assignment in a real database. Each public method is an action."""

    def __init__(self, session):
        self._session = session
        session.add(tables.Bundle(id="b", built_in="", content=b""))
        session.flush()
        version = tables.AssignmentVersion(
            name="hw", number=1, bundle_id="b", seed="0", title="", max_score=100, wanted=[]
        )
        self._assignment = tables.Assignment(name="hw", version=version, rules={})
        self._student = tables.User(key="student-a", login="student-a")
        session.add_all([self._assignment, self._student])
        session.flush()
        session.expire_all()
        self._has_unseen_work = False

    def set_rules(self, rules):
        save_rules(self._assignment, rules)
        assert set(self._assignment.rules) == set(Rules.model_fields)

    def extend(self, extension):
        with suppress(UsageError):  # An extension that ends before the deadline is refused.
            self._change_override(extension=extension)

    def set_score(self, score):
        if score != self._load().override.score:
            self._has_unseen_work = False
        self._change_override(score=score)

    def keep_score(self):
        mark_work_as_seen(self._session, self._assignment, self._student)
        self._has_unseen_work = False

    def submit(self, when, score):
        draft = tables.Submission(file_name="answer.py", received_at=when)
        try:
            accept_submission(self._session, SETTINGS, self._student, self._assignment, draft)
        except PermissionDeniedError:
            assert when > self._load().rules.policy.deadline
            return
        draft.status, draft.score, draft.max_score = "graded", Decimal(score), Decimal(100)
        self._has_unseen_work = self._load().override.score is not None

    def check(self):
        own = self._load()
        usual = StudentResults(
            self._assignment,
            own.rules,
            self._student,
            StudentOverride(score=own.override.score),
            own.submissions,
        )
        grade = own.grade(own.counted_submission())
        usual_score = usual.grade(usual.counted_submission()).score
        assert 0 <= (usual_score or 0) <= (grade.score or 0) <= 100
        if own.override.score is not None:
            assert grade.score == own.override.score
        assert ("Work may be newer than the override" in grade.flags) == self._has_unseen_work
        if closes := own.rules.closing_time(own.override.extra_time):
            assert closes.astimezone(UTC) >= own.rules.closing_time(None).astimezone(UTC)

    def _load(self):
        return StudentResults.load(self._session, self._assignment, self._student)

    def _change_override(self, **changes):
        override = self._load().override.model_copy(update=changes)
        save_override(self._session, self._assignment, self._student, override)


@st.composite
def action_sequences(draw):
    zone, change = draw(st.sampled_from(CLOCK_CHANGES))
    rules = st.builds(
        lambda when, penalty, **others: Rules(deadline=when.isoformat(), **penalty, **others),
        times_near(change),
        penalties | st.just({}),
        zone=st.just(zone),
        late_days=st.sampled_from([None, 0, 2]),
        counts=st.sampled_from(["best", "latest"]),
    )
    set_rules = st.tuples(st.just(Term.set_rules), rules)
    actions = st.one_of(
        set_rules,
        st.tuples(st.just(Term.extend), extensions_near(change)),
        st.tuples(st.just(Term.submit), times_near(change), st.sampled_from([100, 60, 0])),
        st.tuples(st.just(Term.set_score), st.sampled_from([None, Decimal(0), Decimal(70)])),
        st.tuples(st.just(Term.keep_score)),
    )
    return [draw(set_rules), *draw(st.lists(actions, min_size=8, max_size=16))]


@pytest.mark.system  # it is a long sweep
@settings(max_examples=50)
@given(action_sequences())
def test_an_extension_never_costs_points_and_newer_work_is_always_flagged(database, actions):
    with database.read_session() as session:  # It is never committed, so each example starts empty.
        term = Term(session)
        for action, *arguments in actions:
            action(term, *arguments)
            term.check()
