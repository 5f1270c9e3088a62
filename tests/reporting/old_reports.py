"""Reports made to order, and a reading of a log as GitHub's runner reads it."""

from decimal import Decimal

from grader.core.report import CheckResult, Counterexample, Drawing, Frame, Node, Report

PLACE = Frame(file="huffman.py", line=7, function="compress", source="return bits")


def passed(id="compress.empty", points=1, **fields):
    fields = {"task": id.partition(".")[0], "title": f"About {id}.", "status": "passed"} | fields
    score = points if fields["status"] == "passed" else 0
    return CheckResult(id=id, score=Decimal(str(score)), max_score=Decimal(str(points)), **fields)


def failed(id="compress.joined", points=9, example=None, **fields):
    example = {"call": "compress('ab')", "expected": "'01'", "actual": "'00'"} | (example or {})
    defaults = {"status": "failed", "message": "The bits are wrong.", "location": PLACE}
    return passed(id, points, **defaults | {"counterexample": Counterexample(**example)} | fields)


def graded(*checks, **fields):
    scores = {"score": sum(c.score for c in checks), "max_score": sum(c.max_score for c in checks)}
    names = {"assignment": "huffman", "submission": "student-a"}
    return Report(status="graded", checks=checks, **names | scores | fields)


def ungraded(status, note="The cause."):
    names = {"assignment": "huffman", "submission": "student-a"}
    return Report(status=status, score=None, max_score=100, notes=(note,), **names)


def saying(text):
    """With the text wherever a student can put some."""
    place = Frame(file=text, line=1, function=text, source=text)
    example = dict.fromkeys(("call", "expected", "actual", "printed"), text)
    example |= {"traceback": (place,), "drawings": (Drawing(caption=text, root=Node(label=text)),)}
    return graded(
        failed(example=example, message=text, location=place),
        failed("decompress.text", example=example | {"differs_at": 0}, message=text),
        notes=(text,),
        submission=text,
    )
