"""Makes each group's cases in three tiers: small and named, then drawn, then large."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from grader.assignment.check_api.return_types import require_type
from grader.assignment.check_api.task import Case, CaseSource, Check, call_check, call_with_rules
from grader.assignment.corpus.case import Corpus, StoredCase, parse
from grader.assignment.importer import describe_error
from grader.assignment.model import Assignment
from grader.core.errors import AssignmentError
from sandboxes.guest import wire


def group_by_cases(checks: Sequence[Check]) -> dict[str, list[Check]]:
    """One task's checks by the cases that they read. The task's own cases come first."""
    grouped = {checks[0].task.name: [check for check in checks if not check.source]}
    return grouped | {check.id: [check] for check in checks if check.source}


def build_corpus(assignment: Assignment, seed: int) -> Corpus:
    """Raises AssignmentError if the assignment's code fails, or gives a check nothing to check."""
    corpus: Corpus = {}
    draws: dict[tuple[int, int], list[Any]] = {}
    for checks in assignment.check_api_tasks.values():
        for name, group in group_by_cases(checks).items():
            maker = CaseMaker(checks[0], group, assignment.rules)
            try:
                corpus[name] = maker.make_all(seed, draws)
            except Exception as error:
                cause = describe_error(error, *(layer.folder for layer in assignment.layers))
                raise AssignmentError(f"Making the cases of {name} failed. {cause}") from error
            if group and not corpus[name]:
                raise AssignmentError(f"{name} has no cases, so it would test nothing.")
    return corpus


class CaseMaker:
    """For one group of checks."""

    def __init__(self, any_check: Check, group: Sequence[Check], rules: object) -> None:
        self.task, self.group, self.rules = any_check.task, group, rules
        self.source: CaseSource = (group and group[0].source) or self.task.source

    def make_all(self, seed: int, draws: dict[tuple[int, int], list[Any]]) -> list[StoredCase]:
        listed = self.source.cases
        cases = [
            self.make(c)
            for c in (call_with_rules(listed, rules=self.rules) if callable(listed) else listed)
        ]
        if self.source.strategy is not None:
            from grader.assignment.generate import draw

            key = id(self.source.strategy), self.source.examples
            if key not in draws:
                draws[key] = draw(self.strategy(), self.source.examples, seed)
            drawn = [case for value in draws[key] if (case := self.from_drawn(value))]
            cases += sorted(drawn, key=lambda case: case.size)
        distinct: dict[bytes, StoredCase] = {}
        for case in cases:
            distinct.setdefault(case.arguments, case)
        return [self.answered(case) for case in sorted(distinct.values(), key=lambda c: c.large)]

    def strategy(self) -> Any:
        strategy = self.source.strategy
        return call_with_rules(strategy, rules=self.rules) if callable(strategy) else strategy

    def from_drawn(self, value: Any) -> StoredCase | None:
        convert = self.source.arguments
        args = call_with_rules(convert, value, rules=self.rules) if convert else value
        return None if args is None else replace(self.make(args), generated=True)

    def make(self, case: object) -> StoredCase:
        if isinstance(case, tuple):
            case = Case(*case)
        if not isinstance(case, Case):
            raise AssignmentError(f"A case is a tuple of arguments, like ({case!r:.60},).")
        plain = parse(wire.encode(list(case.args)))
        return StoredCase(wire.pack(plain), label=case.label, large=case.large)

    def answered(self, case: StoredCase) -> StoredCase:
        """With the model's answer. A course's own check may well refuse a built-in's model."""
        if not self.task.model or any(check.kind == "raises" for check in self.group):
            return case
        answer = wire.encode(call_with_rules(self.task.model, *case.args, rules=self.rules))
        args, value = case.args, parse(answer)
        try:
            require_type(value, self.task.returns)
            for check in self.group:
                if check.function:
                    call_check(check.function, args, value, self.rules, lambda: parse(answer))
        except AssertionError:
            return replace(case, answer=answer)
        return replace(case, answer=answer, answer_passes=True)
