"""Tries a built-in assignment from several sides: its corpus, its checks and its hand-out."""

import doctest
from contextlib import contextmanager

from grader.assignment.check_api.return_types import require_type
from grader.assignment.check_api.task import call_check, call_with_rules
from grader.assignment.load import load_assignment
from grader.core.submission import Submission
from grader.engine.grading import Grader
from sandboxes.guest.wire import Handle
from tests.huffman_tuples import lost

ASCII = set(map(chr, range(128)))
HUGE = 10**3000


def _nested(depth):
    return [_nested(depth - 1), "a"] if depth else "b"


# None of them answers any case rightly.
STRANGE = [
    *(None, -1, HUGE, -HUGE, float("nan"), float("inf"), Handle(1, "generator", "<generator>")),
    *("\ud800", "0" * 10**6, b"\1" * 10**6, {1}, {None: None}, {"a": "", "b": "0" * 10**6}),
    *([[]], [None, None], [HUGE], [-1], [True], [{}, {}], ["", ""], ["a", "ab", "b"], _nested(300)),
    *(["a", [1, HUGE]], ["a", [HUGE, 3]], ["a", [0, 0]], ["a", [1, -5]], ["a", [1.0, 3.0]]),
    [97, *range(256, 20_000)],  # as LZW, 200 MB
    [(n * (2**61 - 1),) for n in range(20_000)],  # their hashes collide
]


class Suite:
    def __init__(self, grader):
        self.grader, self.assignment, self.corpus = grader, grader.assignment, grader.corpus
        self.checks = {check.id: check for check in self.assignment.checks}
        [self.file] = self.assignment.required_files
        self.model = self.read(f"answers/model/{self.file}")

    def read(self, name):
        return (self.assignment.folder / name).read_text(encoding="utf-8")

    def lost(self, source, *tasks):
        """By id, the checks that the model loses in these tasks once this code is added to it."""
        files = {self.file: f"{self.model}\n{source}".encode()}
        return lost(self.grader.grade(Submission("student-a", files), only=tasks))

    def objection(self, check_id, args, answer):
        """What one check says against an answer, or None."""
        check, rules = self.checks[check_id], self.assignment.rules
        try:
            require_type(answer, check.task.returns)
            call_check(
                check.function,
                args,
                answer,
                rules,
                lambda: call_with_rules(check.task.model, *args, rules=rules),
            )
        except AssertionError as failure:
            return str(failure)
        return None

    def assert_tiers(self, task):
        cases = self.corpus[task]
        assert sum(case.generated for case in cases) >= 200
        assert cases[-1].large
        assert all(case.answer_passes for case in cases)

    def assert_strange_answers_are_refused(self):
        for check in (check for check in self.checks.values() if check.function):
            args = self.corpus[check.id if check.source else check.task.name][0].args
            for index, answer in enumerate(STRANGE):
                message = self.objection(check.id, args, answer)
                assert message, (check.id, index)
                assert len(message) < 1000, (check.id, index)

    def assert_handout_is_true(self):
        """Its examples run on the model, and its points are the checks'."""
        handout, model = self.read("handout.md"), {}
        exec(self.model, model)
        examples = doctest.DocTestParser().get_doctest(handout.replace("```", ""), model, "", "", 0)
        failed, attempted = doctest.DocTestRunner().run(examples)
        assert attempted
        assert not failed
        for task, checks in self.assignment.tasks.items():
            [row] = (line for line in handout.splitlines() if line.startswith(f"| `{task}("))
            assert int(row.split("|")[-2]) == sum(check.points for check in checks)
        assert self.assignment.max_score == 100


@contextmanager
def opened(name):
    with Grader(load_assignment(name)) as grader:
        yield Suite(grader)
