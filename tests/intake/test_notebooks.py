import pytest

from tests.intake.builders import execute, make_notebook, read_zip, rejection_reason, upload


def test_magics_are_removed_and_similar_python_is_kept():
    cells = [
        "%matplotlib inline\n!pip install \\\n  bitarray\npip install x\nlen?\nfiles = !ls",
        "%%time\nrest = (17\n  % 5)\ndiffers = (1\n  != 2)",
        "text = '''\n!kept\n%kept'''\nif text:\n    !echo don't\n%time timed = 3",
        "%%bash\nexit 1",
        "  indented = 4",
        "from __future__ import annotations\ndef f(tree: Later): ...",
    ]
    names = execute(upload("hw.ipynb", make_notebook(*cells)))
    assert [names[name] for name in ("rest", "differs", "timed", "indented")] == [2, True, 3, 4]
    assert names["text"] == "\n!kept\n%kept"
    assert names["f"].__annotations__ == {"tree": "Later"}


def test_a_note_maps_lines_to_cells():
    submission = upload("huffman.ipynb", make_notebook("%pwd\na = 1\n", "", "b = 2"))
    lines = submission.files["huffman.py"].decode().split("\n")
    assert "cell 2 at line 2, cell 4 at line 6." in submission.notes[0]
    assert (lines[2], lines[5]) == ("a = 1", "b = 2")


@pytest.mark.parametrize(
    "broken",
    ["def f(:", "x = '''", "return 1", "\0", "(" * 50_000, "x = " + "1+" * 50_000 + "1"],
    ids=lambda code: ascii(code[:8]),
)
def test_only_the_cell_with_a_syntax_error_is_left_out(broken):
    submission = upload("huffman.ipynb", make_notebook("a = 1", broken, "b = a + 1"))
    assert execute(submission)["b"] == 2
    assert "syntax error: cell 3 (line 1)" in " ".join(submission.notes)


def test_writefile_cells_become_files():
    data = make_notebook(
        "%%writefile huffman.py\nstale = 1",
        "%%writefile /content/huffman.py\nimport node",
        "%%writefile -a huffman.py\nb = 2\n",
        "%%writefile 'node.py'\nc = 3",
        "%%writefile ../up.txt\nd",
        "import huffman",
    )
    expected = {"huffman.py": b"import node\nb = 2\n", "node.py": b"c = 3\n", "up.txt": b"d\n"}
    assert upload("hw.ipynb", data).files == expected


def test_a_notebook_can_write_c():
    data = make_notebook("%%writefile hw.c\nint x;", "!gcc hw.c")
    assert upload("hw.ipynb", data, ["huffman.c"]).files == {"huffman.c": b"int x;\n"}


def test_a_notebook_keeps_its_siblings():
    files = {"hw/Huffman (1).ipynb": make_notebook("import node"), "hw/node.py": b""}
    assert set(read_zip(files).files) == {"huffman.py", "node.py"}


@pytest.mark.parametrize("name", ["huffman.py", "huffman.ipynb.txt", "huffman.ipynb.json"])
def test_a_notebook_with_another_extension_is_recognised(name):
    assert execute(upload(name, make_notebook("a = 1").decode().encode("utf-16")))["a"] == 1


def test_magics_are_removed_from_a_notebook_exported_as_a_script():
    code = b"get_ipython().run_line_magic('matplotlib', 'inline')\na = 1\n"
    assert execute(upload("huffman.py", code))["a"] == 1


@pytest.mark.parametrize(
    ("data", "expected"),
    [
        (make_notebook("a = 1")[:-9], "damaged"),
        (b"[" * 100_000, "damaged"),
        (b'{"cells": [1]}', "damaged"),
        (make_notebook(), "no code"),
        (make_notebook("def f(:"), "syntax error"),
        (make_notebook("#" * 300_000), "limit"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_an_unusable_notebook_is_rejected_with_the_reason(data, expected):
    assert expected in rejection_reason(upload("huffman.ipynb", data))
