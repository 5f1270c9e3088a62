"""Builders of reports, for the tests of output formats and of a class's outputs."""

from decimal import Decimal

from grader.core.report import CheckResult, Counterexample, Drawing, Frame, Node, Report, Run

HOSTILE = "</pre></title>\"'><script>window.ran=1</script><img src=x onerror=window.ran=1>{{7*7}}"
LOCATION = Frame(file="huffman.py", line=7, function="compress", source="return bits")


def make_check(id="encode.exact", points=10, status="passed", **fields):
    score = points if status == "passed" else 0
    fields.setdefault("title", f"The property {id} holds.")
    task = id.partition(".")[0]
    return CheckResult(id=id, task=task, status=status, score=score, max_score=points, **fields)


def failed_check(id="encode.exact", points=10, call="encode('ab')", **fields):
    fields.setdefault("counterexample", Counterexample(call=call, expected="'01'", actual="'10'"))
    return make_check(id, points, "failed", **fields)


def wrong_bits(id="compress.joined", points=9, example=None, **fields):
    """Return a failed check with a message and a location. `example` overrides its example."""
    example = {"call": "compress('ab')", "expected": "'01'", "actual": "'00'"} | (example or {})
    fields.setdefault("message", "The bits are wrong.")
    fields.setdefault("location", LOCATION)
    fields.setdefault("counterexample", Counterexample(**example))
    return failed_check(id, points, **fields)


def graded_report(submission, *checks, **fields):
    fields["checks"] = checks
    fields["score"] = sum(check.score for check in checks)
    fields["max_score"] = sum(check.max_score for check in checks)
    return Report(assignment="huffman", submission=submission, status="graded", **fields)


def scored_report(submission, score=100, **fields):
    """Return a report with the given score out of 100."""
    checks = [make_check("encode.exact", Decimal(score))]
    if Decimal(score) < 100:
        checks.append(failed_check("decode.exact", 100 - Decimal(score)))
    return graded_report(submission, *checks, **fields)


def ungraded_report(submission, status="rejected", note="The archive is encrypted."):
    fields = {"status": status, "score": None, "max_score": 100, "notes": (note,)}
    return Report(assignment="huffman", submission=submission, **fields)


def make_tree(shape):
    """Build a tree from a leaf's label, or from a tuple of a label and subtrees."""
    if isinstance(shape, str):
        return Node(label=shape)
    return Node(label=str(shape[0]), children=tuple(map(make_tree, shape[1:])))


def full_report(submission="student-a"):
    """Return a report that uses every feature of the formats."""
    build = Frame(
        file="huffman.py", line=12, function="build_tree", source="def build_tree(counts):"
    )
    outer = Frame(file="huffman.py", line=48, function="decode", source="node = step(node, bit)")
    inner = Frame(file="huffman.py", line=40, function="step", source="return node[int(bit) + 1]")
    yours = make_tree((10, (6, (3, "'a' 1", "'b' 2"), "'c' 3"), (4, "'d' 2", "' ' 2")))
    best = make_tree((10, (4, "'d' 2", "' ' 2"), (6, "'c' 3", (3, "'a' 1", "'b' 2"))))
    return graded_report(
        submission,
        make_check("count.exact", 20, title="Each symbol is counted as often as it occurs."),
        make_check("build_tree.leaves", 10, title="Every symbol is in exactly one leaf."),
        failed_check(
            "build_tree.optimal",
            15,
            title="The tree has the smallest possible weighted length.",
            message="Your tree needs 24 bits for this input, but 23 are enough.",
            diagnosis="After a merge, the new node must go back in order of weight.",
            mistake="no-resort",
            location=build,
            counterexample=Counterexample(
                call="build_tree({'a': 1, 'b': 2, 'c': 3, 'd': 2, ' ': 2})",
                expected="a weighted length of 23",
                actual="a weighted length of 24",
                drawings=(
                    Drawing(caption="Your tree", root=yours),
                    Drawing(caption="An optimal tree", root=best),
                ),
            ),
        ),
        failed_check(
            "encode.exact",
            15,
            title="The bits are the codewords of the text, in order.",
            message="The bits differ.",
            counterexample=Counterexample(
                call="codes = {'a': '0', 'b': '1'}\nencode('ab' * 500, codes)",
                expected="01" * 500,
                actual="01" * 300 + "1" + "01" * 199,
                differs_at=600,
                label="a long text",
            ),
        ),
        failed_check(
            "decode.one_symbol",
            Decimal("2.5"),
            title="A text of one symbol is decoded.",
            message="Your code raised IndexError: tuple index out of range.",
            location=inner,
            counterexample=Counterexample(
                call="decode('000', ('a', 3))",
                expected="'aaa'",
                actual="IndexError: tuple index out of range",
                traceback=(outer, inner),
                printed="at node ('a', 3)\nbit 0",
            ),
        ),
        failed_check("decode.long", 5, "decode(SECRET)", hidden=True, message="It never ended."),
        make_check("decode.exact", Decimal("12.5"), title="Decoding gives the text back."),
        failed_check(
            "pipeline.round_trip", 15, mend_first=("encode",), message="The text changed."
        ),
        make_check("pipeline.size", 5, "skipped", message="There was no output to measure."),
        notes=("Graded huffman-1.py as huffman.py.",),
        run=Run(
            sandbox="native",
            seed=8675309,
            private_seed=True,
            versions={"python": "3.11.7"},
            seconds=0.08,
            limits_reached={"decode.long": "The call used up its 2 s of CPU time."},
        ),
    )
