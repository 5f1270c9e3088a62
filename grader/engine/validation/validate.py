"""Tests an assignment's checks, on answers whose grades are known and on mutants of its model."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain

from grader.assignment.model import Assignment
from grader.engine.validation import equivalents
from grader.engine.validation.inherit import Bank, as_written_for, gather
from grader.engine.validation.known_answers import KnownAnswer
from grader.engine.validation.mutants import Key, make_mutants
from grader.engine.validation.runner import Run, ValidationRunner, benches
from grader.engine.validation.suspects import likeliest_tasks
from grader.engine.validation.verdicts import outdated_starter, surprises
from sandboxes.choose import SandboxName


@dataclass
class Findings:
    tested: list[str] = field(default_factory=list)
    untested: list[str] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)
    """The assignment is valid if there are none."""
    failed: set[str] = field(default_factory=set)
    """The checks that a wrong answer or a mutant was seen to fail."""


def validate(
    assignment: Assignment,
    seeds: Sequence[int] = (),
    *,
    jobs: int = 1,
    sandbox: SandboxName = "auto",
    mutants: bool = True,
    progress: Callable[[str], None] = lambda _: None,
) -> Findings:
    """Grade the known answers under each seed, and the mutants under the first."""
    seeds = seeds or [assignment.seed]
    bank = gather(assignment)
    recorded = equivalents.read_equivalents(assignment.folder / equivalents.PLACE)
    findings = Findings(untested=bank.untested)
    model = next((answer for answer in bank.answers if answer.kind == "model"), None)
    if not model:
        place = f"answers/model/{assignment.required_files[0]}"
        findings.problems.append(f"Nothing shows that full marks can be earned. Write {place}.")
    findings.problems += outdated_starter(assignment, bank.answers)
    if not bank.has("starter"):
        findings.untested.append("The starter: there is none in starter/.")
    with benches(assignment, sandbox, jobs) as run:
        list(run(ValidationRunner.prepare, [(seed,) for seed in seeds]))
        unsound = _grade_bank(assignment, bank, seeds, run, findings, progress)
        if not mutants:
            findings.untested.append("Mutants: they were turned off.")
        elif not model or model.depth < len(assignment.layers):
            findings.untested.append("Mutants: this folder has no answers/model of its own.")
        elif model.label in unsound:
            findings.untested.append("Mutants: the model answer must get full marks first.")
        elif not any(name.endswith(".py") for name in model.files):
            findings.untested.append("Mutants: they are made only from Python.")
        else:
            _grade_mutants(assignment, model, recorded, seeds[0], run, findings, progress)
    if never := [check.id for check in assignment.checks if check.id not in findings.failed]:
        findings.untested.append(f"No wrong answer or mutant fails {', '.join(never)}.")
    return findings


def _grade_bank(
    assignment: Assignment,
    bank: Bank,
    seeds: Sequence[int],
    run: Run,
    findings: Findings,
    progress: Callable[[str], None],
) -> set[str]:
    """Returns the labels of the answers that did not get what they should."""
    first = [(seeds[0], answer) for answer in bank.answers]
    # Under further seeds, only the verdicts are checked.
    again = [replace(a, mistakes=frozenset()) for a in bank.answers if a.kind != "starter"]
    further = [(seed, answer) for seed in seeds[1:] for answer in again]
    work = first + further
    renames = {depth: as_written_for(assignment, depth).functions for depth in bank.shared}
    found: dict[tuple[str, str], list[int]] = {}
    stricter: dict[str, set[str]] = {}
    for done, report in enumerate(
        chain(run(ValidationRunner.grade, first), run(ValidationRunner.regrade, further))
    ):
        seed, answer = work[done]
        progress(f"Answers: {done + 1} of {len(work)}")
        shared = bank.shared[answer.depth]
        for surprise in surprises(answer, report, shared, renames[answer.depth]):
            found.setdefault((answer.label, surprise), []).append(seed)
        for check in (check for check in report.checks if check.status != "passed"):
            if answer.kind == "wrong":
                findings.failed.add(check.id)
            elif answer.kind == "right" and check.id not in shared:
                stricter.setdefault(check.id, set()).add(answer.label)
    for (label, surprise), under in found.items():
        when = f" (seed {', '.join(map(str, under))})" if len(under) < len(seeds) else ""
        findings.problems.append(f"{label}{when} {surprise}")
    kinds = Counter(answer.kind for answer in bank.answers)
    counts = ", ".join(f"{count} {kind}" for kind, count in kinds.items()) or "none"
    span = f"seed {seeds[0]}" if len(seeds) == 1 else f"{len(seeds)} seeds"
    findings.tested.append(f"Known answers, under {span}: {counts}.")
    for id, labels in stricter.items():
        findings.tested.append(f"Your check {id} refuses {len(labels)} inherited right answers.")
    return {label for label, _ in found}


def _grade_mutants(
    assignment: Assignment,
    model: KnownAnswer,
    recorded: set[Key],
    seed: int,
    run: Run,
    findings: Findings,
    progress: Callable[[str], None],
) -> None:
    mutants = make_mutants(model.files, program=not assignment.imports_submission)
    likeliest, tasks = likeliest_tasks(assignment, model.files), list(assignment.tasks)
    work = [
        (seed, model.files, {m.file: m.source}, likeliest.get(m.key.function.split(".")[0], tasks))
        for m in mutants
    ]
    tally: Counter[str] = Counter()
    for done, report in enumerate(run(ValidationRunner.hunt, work)):
        mutant = mutants[done]
        progress(f"Mutants: {done + 1} of {len(work)}")
        problem = None
        if report is None and mutant.key in recorded:
            tally["recorded as equivalent"] += 1
        elif report is None:
            tally["survived"] += 1
            problem = (
                f"This mutant gets full marks.\n{mutant.diff}\nAdd a case or a check that fails "
                f"it. If it is right too, say why in {equivalents.PLACE}:\n"
                + equivalents.entry_for(mutant.key)
            )
        elif report.status != "graded":
            tally["not graded"] += 1
            problem = f"This mutant could not be graded. {' '.join(report.notes)}\n{mutant.diff}"
        else:
            tally["killed"] += 1
            lost = [check.id for check in report.checks if check.status != "passed"]
            findings.failed.update(lost)
            if mutant.key in recorded:
                problem = (
                    f"{equivalents.PLACE} calls this right, but it fails {lost[0]}.\n{mutant.diff}"
                )
        findings.problems += filter(None, [problem])
    for key in sorted(recorded - {mutant.key for mutant in mutants}):
        findings.problems.append(
            f"{equivalents.PLACE} has a stale entry: the model gives no such mutant of "
            f"{key.function}.\n- {key.was}\n+ {key.now}"
        )
    counts = "".join(f", {count} {fate}" for fate, count in sorted(tally.items()))
    findings.tested.append(f"Mutants, under seed {seed}: {len(mutants)} made{counts}.")
