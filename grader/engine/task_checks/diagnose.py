"""Names a misconception, but only one that the student's answers agree with throughout."""

from collections.abc import Iterable, Sequence

from grader.assignment.check_api.task import Check, Mistake, call_check, parameter_names
from grader.engine.confirm import Confirmed
from grader.engine.task_checks.judge import Miss
from grader.engine.task_checks.observe import Observation, Step

_SHARED_DEFAULT = (
    "A default argument of {} is made once, when Python reads the `def`, and every call that "
    "leaves it out shares that one object. What does it hold when the second call begins?"
)


def shared_default(confirmed: Confirmed) -> tuple[str, str] | None:
    """The name and hint, if the failure needs an earlier call that changed a default argument."""
    steps = (step for seen in confirmed.earlier for step in seen.steps)
    culprit = next((name for step in steps for name in step.reply.shared_defaults), None)
    return ("shared-default", _SHARED_DEFAULT.format(culprit)) if culprit else None


def diagnose(
    mistakes: Iterable[Mistake],
    check: Check,
    miss: Miss,
    observations: Sequence[Observation],
    rules: object,
) -> tuple[str, str] | None:
    """The name and hint of the first mistake that explains the miss and fits every other answer."""
    for mistake in mistakes:
        applies = mistake.on == check.name if mistake.on else not check.source
        if not (applies and mistake.task is check.task and check.kind == "property"):
            continue
        if _agrees(mistake, miss.seen, rules) is not True:
            continue
        # Large cases fail for reasons of their own, such as depth, and are slow to go over.
        small = [seen for seen in observations if not seen.case.large or mistake.on]
        silent = 0
        for seen in small:
            agrees = _agrees(mistake, seen, rules)
            silent += agrees is None
            if agrees is False or silent > len(small) / 2:
                break
        else:
            return mistake.name, mistake.hint
    return None


def _agrees(mistake: Mistake, seen: Observation, rules: object) -> bool | None:
    """None if the case gave nothing to go by."""
    raised = seen.problem.reply.raised if isinstance(seen.problem, Step) else None
    more = {}
    if "error" in parameter_names(mistake.function):
        more["error"] = str(raised) if raised else None
    if seen.cut_short_by or (seen.problem and not more.get("error")):
        return None
    answer = seen.case.expected if seen.is_models else seen.answer
    try:
        return bool(
            call_check(
                mistake.function, seen.args, answer, rules, lambda: seen.case.expected, **more
            )
        )
    except Exception:  # an answer too strange for the hint; no hint is worth an `error` report
        return False
