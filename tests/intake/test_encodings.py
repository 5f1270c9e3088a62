import codecs

import pytest

from tests.intake.builders import CODE, execute, read_zip, rejection_reason, upload

TEXT = CODE.decode()


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_every_way_of_saving_gives_the_same_file(encoding, newline):
    submission = upload("huffman.py", TEXT.replace("\n", newline).encode(encoding))
    assert submission.files == {"huffman.py": CODE}
    assert bool(submission.notes) == (not encoding.startswith("utf-8"))


@pytest.mark.parametrize(
    ("encoding", "words"),
    [
        ("cp1251", "Построение дерева Хаффмана по частотам символов"),
        ("cp1255", "בניית עץ האפמן לפי שכיחות התווים בטקסט"),
        ("cp932", "文字の出現回数を数えてハフマン木を作る表"),
        ("gbk", "根据字符出现的频率构造哈夫曼树"),
        ("cp1252", "éàüñ"),
        ("cp1252", "Größe der Bäume — “préfixe”"),
    ],
)
def test_legacy_code_pages_are_guessed(encoding, words):
    submission = upload("huffman.py", f'WORDS = "{words}"\n'.encode(encoding))
    assert execute(submission)["WORDS"] == words
    assert "guess" in submission.notes[0]


@pytest.mark.parametrize(
    ("declared", "saved"),
    [
        ("koi8-r", "koi8-r"),
        ("cp1251", "utf-8"),
        ("latin-1", "utf-8-sig"),
        ("utf-16", "utf-16"),
        ("ascii", "utf-8"),
        ("no-such", "utf-8"),
    ],
)
def test_a_coding_comment_is_changed_to_utf8(declared, saved):
    code = f"#!/usr/bin/python\n# -*- coding: {declared} -*-\nWORD = 'код'\n"
    submission = upload("huffman.py", code.encode(saved))
    assert submission.files["huffman.py"] == code.replace(declared, "utf-8").encode()
    assert execute(submission)["WORD"] == "код"


@pytest.mark.parametrize("declared", ["utf-8", "unicode_escape", "zlib", "utf-16"])
def test_a_coding_comment_that_names_no_usable_code_page_is_ignored(declared):
    code = f"# coding: {declared}\nWORD = 'é\\n'\n".encode("cp1252")
    assert execute(upload("huffman.py", code))["WORD"] == "é\n"


def test_other_line_separators_do_not_move_lines():
    code = "A = '\u2028\x85'\n\x0c\nB = 1\n".encode()
    assert upload("huffman.py", code).files["huffman.py"] == code


def test_a_repeated_byte_order_mark_and_ctrl_z_are_dropped():
    assert upload("huffman.py", codecs.BOM_UTF8 * 2 + CODE + b"\x1a").files["huffman.py"] == CODE


def test_siblings_are_decoded_but_data_is_untouched():
    data = "é\r\n".encode("cp1252")
    files = {"huffman.py": CODE, "node.py": TEXT.encode("utf-16"), "sample.txt": data}
    assert read_zip(files).files == {"huffman.py": CODE, "node.py": CODE, "sample.txt": data}


@pytest.mark.parametrize(
    ("data", "kind"),
    [
        (b"%PDF-1.7\n", "PDF"),
        (b"{\\rtf1\\ansi def f", "rich-text"),
        (b"\n<!DOCTYPE html>", "web page"),
        (bytes(range(256)), "binary"),
        (bytes(64), "binary"),
        ("x = 1".encode("utf-16")[:-1], "damaged UTF-16"),
    ],
)
def test_a_file_that_is_not_code_is_rejected_with_its_kind(data, kind):
    assert kind in rejection_reason(upload("huffman.py", data))
