import ast

import pytest

from grader.core.report import Drawing, Node
from grader.reporting.formats.registry import render
from grader.reporting.formats.text.layout import TextLayout, columns
from grader.reporting.formats.text.report import lay_out
from tests.reporting.old_reports import PLACE, failed, graded, passed, ungraded


def text(*checks, sheet=None, **fields):
    return lay_out(graded(*checks, **fields), sheet or TextLayout()).plain()


def under_caret(page, label):
    lines = page.splitlines()
    column = next(line for line in lines if line.lstrip().startswith("^")).index("^")
    line = next(line for line in lines if line.lstrip().startswith(label))
    return next(c for n, c in enumerate(line) if columns(line[:n]) == column)


def test_the_whole_page():
    wrong = failed(example={"differs_at": 2, "printed": "hello\n"}, diagnosis="Look again.")
    assert text(passed("count.exact", 2.5), passed(), wrong, notes=("A note.",)) == (
        """\
huffman: student-a

count  2.5/2.5
  ✓ About count.exact.

compress  1/10
  ✓ About compress.empty.
  ✗ About compress.joined. (0/9)
    The bits are wrong.

    Try       compress('ab')
    Expected  '01'
    Actual    '00'
                ^ first difference
    Where     huffman.py, line 7, in compress
                  return bits
    Printed   | hello

    Hint: Look again.

Note: A note.

  count     ████████████████████  2.5/2.5
  compress  ██░░░░░░░░░░░░░░░░░░  1/10

Score: 3.5/12.5
Next: Start with compress (huffman.py, line 7).
      To see it fail, run `python -i huffman.py` in your work's folder, and
      paste the call after Try.
"""
    )


@pytest.mark.parametrize("encoding", ["utf-8", "ascii", "cp1252"])
@pytest.mark.parametrize("start", ["", "0" * 400, "漢字" * 3, "漢" * 90, "e\u0301é", "##[x]", "\t"])
def test_the_caret_is_under_the_first_difference(start, encoding):
    example = {"expected": f"{start}X{'1' * 99}", "actual": f"{start}Y1", "differs_at": len(start)}
    page = text(failed(example=example), sheet=TextLayout(80, encoding))
    assert (under_caret(page, "Expected"), under_caret(page, "Actual")) == ("X", "Y")
    assert max(map(columns, page.splitlines())) <= 80
    page.encode(encoding)


@pytest.mark.parametrize("encoding", ["utf-8", "ascii"])
@pytest.mark.parametrize("value", ["a b " * 200, "é😀", "##[error]", "[bold]x[/]", "::error::"])
def test_a_call_means_the_same_when_pasted(value, encoding):
    page = text(failed(example={"call": f"compress({value!r})"}), sheet=TextLayout(80, encoding))
    call = next(line for line in page.splitlines() if "Try  " in line).split("Try", 1)[1].strip()
    assert ast.parse(call).body[0].value.args[0].value == value


def test_several_lines_are_not_indented():
    call = "tree = build('ab')\ncode(tree)"
    assert f"\n{call}\n" in text(failed(example={"call": call}))


def test_a_call_too_long_to_paste_is_not_offered():
    page = text(failed(example={"call": f"compress({'ab' * 9000!r})"}))
    assert "--format json" in page
    assert "Try" not in page


@pytest.mark.parametrize("width", [40, 60, 80])
def test_prose_fits(width):
    words = "many words " * 30
    tree = Drawing(caption="A tree of 25 bits", root=Node(label="2", children=[Node(label="a")]))
    example = {"actual": words, "printed": words, "label": words, "drawings": [tree] * 2}
    check = failed(example=example, message=words, diagnosis=words, title=words)
    page = text(check, passed("other.one"), notes=(words,), sheet=TextLayout(width))
    assert max(map(len, page.splitlines())) <= width


def test_each_mistake_and_hint_is_given_once():
    page = text(
        failed("compress.one", diagnosis="The hint."),
        failed("compress.two", diagnosis="The hint."),
        failed("compress.three", example={"call": "compress('')"}, diagnosis="The hint."),
        failed("pipeline.all", example={"call": "chain()"}, mend_first=["compress"]),
    )
    assert page.count("compress('ab')") == page.count("compress('')") == 1
    assert page.count("The hint.") == 1
    assert page.count("✗") == 4
    assert "chain()" not in page
    assert "Mend compress first" in page


def test_the_next_step_is_a_cause_and_not_a_consequence():
    elsewhere = PLACE.model_copy(update={"function": "chain"})
    consequence = failed("pipeline.all", mend_first=["compress"], location=elsewhere)
    assert "Start with compress" in text(consequence, failed())


@pytest.mark.parametrize(
    ("file", "offered"), [("hw/a-1.py", True), ("work.zip/a.py", False), ("w.tar.gz/a.py", False)]
)
def test_a_file_inside_an_archive_is_not_offered_to_python(file, offered):
    page = text(failed(location=PLACE.model_copy(update={"file": file})))
    assert ("python -i" in page) == offered


def test_a_stub_is_not_called_a_mistake():
    page = text(failed(example={"actual": "raised NotImplementedError"}))
    assert "Not written yet" in page
    assert "Next: Write compress" in page
    assert "Expected" not in page


def test_a_file_that_does_not_load_is_explained_once_even_with_hidden_checks():
    checks = [
        failed(f"{task}.one", message="Syntax error.", counterexample=None, hidden=task == "a")
        for task in "abc"
    ]
    page = render(graded(*checks).for_student(), "text")
    assert page.count("Syntax error.") == 1
    assert "✗" not in page


@pytest.mark.parametrize("status", ["rejected", "error"])
def test_no_grade_shows_no_score(status):
    page = render(ungraded(status), "text")
    assert "The cause." in page
    assert "Score" not in page
    assert ("fault of the grader's" in page) == (status == "error")
