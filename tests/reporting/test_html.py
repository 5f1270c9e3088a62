from itertools import combinations

import pytest
from hypothesis import given
from hypothesis import strategies as st

from grader.core.report import Counterexample, Drawing, Frame, Node, Run
from grader.reporting.formats.html.excerpts import make_excerpts
from grader.reporting.formats.html.page import asset_policy, inline_assets
from grader.reporting.formats.html.report import Adjustment, render_report_body, render_report_page
from grader.reporting.formats.html.trees import lay_out_tree
from tests.reporting.reports import (
    HOSTILE,
    failed_check,
    full_report,
    graded_report,
    scored_report,
    ungraded_report,
)


def test_backticks_in_a_sentence_or_a_hint_become_code_and_stay_text():
    check = failed_check(title="`encode` is <b>.", diagnosis="Is `a < b`, or `?")
    html = render_report_page(graded_report("student-a", check))
    assert "<code>encode</code> is &lt;b&gt;." in html
    assert "Is <code>a &lt; b</code>, or `?" in html


def test_the_page_shows_every_part_of_a_failure(show):
    page = show(render_report_page(full_report()))
    text = page.inner_text("main")
    for part in (
        "42.5 / 100",
        "Start with build_tree",
        "Graded huffman-1.py as huffman.py.",
        "Each symbol is counted as often as it occurs.",
        "Your tree needs 24 bits",
        "the new node must go back in order",
        "codes = {'a': '0', 'b': '1'}\nencode('ab' * 500, codes)",
        "a long text",
        "huffman.py, line 48, in decode",
        "return node[int(bit) + 1]",
        "at node ('a', 3)\nbit 0",
        "Fix encode first.",
        "There was no output to measure.",
        "2 s of CPU time",
        "decode(SECRET)",
        "8675309",
    ):
        assert part in text
    assert page.locator("mark").all_inner_texts() == ["0", "1"]
    yours, best = (svg.bounding_box() for svg in page.locator("svg").all())
    assert yours["y"] == best["y"]
    assert yours["x"] + yours["width"] <= best["x"]
    assert "'a' 1 at 000" in page.get_attribute("svg", "aria-label")
    targets = "links => links.map(a => !!document.getElementById(a.hash.slice(1)))"
    assert page.eval_on_selector_all("a", targets) == [True, True]


def test_the_students_copy_has_no_details_of_a_hidden_check():
    html = render_report_page(full_report().for_student())
    assert not [text for text in ("SECRET", "never ended", "CPU time", "8675309") if text in html]
    assert "This check is hidden" in html


def test_every_field_is_escaped(show):
    frame = Frame(file=HOSTILE, line=1, function=HOSTILE, source=HOSTILE)
    example = Counterexample(
        **dict.fromkeys(("call", "expected", "label", "printed"), HOSTILE),
        actual=HOSTILE[:4] + HOSTILE,
        differs_at=4,
        traceback=(frame,),
        drawings=(Drawing(caption=HOSTILE, root=Node(label=HOSTILE)),),
    )
    texts = dict.fromkeys(("title", "message", "diagnosis", "mistake"), HOSTILE)
    check = failed_check(HOSTILE, counterexample=example, mend_first=(HOSTILE,), **texts)
    run = Run(sandbox=HOSTILE, versions={HOSTILE: "\ud800"}, limits_reached={HOSTILE: HOSTILE})
    report = graded_report(HOSTILE, check, notes=(HOSTILE,), run=run)
    page = show(render_report_page(report, Adjustment(None, (HOSTILE,))))
    assert page.locator("script, img").count() == 0
    assert page.title() == f"{HOSTILE}: huffman"
    assert page.inner_text("pre.call") == page.inner_text("pre.printed") == HOSTILE


def test_the_security_policy_blocks_an_injected_script(browser):
    page = browser.new_page()
    page.set_content(
        render_report_page(scored_report("a")).replace("<main>", "<script>ran = 1</script><main>")
    )
    assert page.evaluate("window.ran") is None
    page.close()


def test_the_page_fits_a_phone_follows_the_theme_and_prints_on_white(show):
    page = show(render_report_page(full_report("a" * 200)))
    page.set_viewport_size({"width": 320, "height": 640})
    assert page.evaluate("document.documentElement.scrollWidth") == 320
    background = "getComputedStyle(document.body).backgroundColor"
    light = page.evaluate(background)
    page.emulate_media(color_scheme="dark")
    assert page.evaluate(background) != light
    page.emulate_media(media="print")
    assert page.evaluate(background) == "rgb(255, 255, 255)"


def test_a_site_can_embed_the_report_under_its_own_strict_policy(show):
    policy = f"default-src 'none'; {asset_policy()}"
    head = f'<meta http-equiv="Content-Security-Policy" content="{policy}">{inline_assets()}'
    page = show(
        f"<!doctype html>{head}<h1>Site</h1><main>{render_report_body(full_report())}</main>"
    )
    sizes = page.eval_on_selector_all("h1", "all => all.map(h => getComputedStyle(h).fontSize)")
    assert sizes == ["32px", "28px"]


@pytest.mark.parametrize(
    ("status", "words"),
    [("rejected", "could not be graded"), ("error", "Your code did not cause this error")],
)
def test_a_report_without_a_score_explains_itself(status, words):
    html = render_report_page(ungraded_report("a", status, "The cause."))
    assert all(text in html for text in (words, "The cause.", "No score"))


def test_a_shared_cause_is_explained_once():
    same = {"counterexample": None, "location": Frame(file="h.py", line=3), "message": "No colon."}
    html = render_report_page(
        graded_report("a", failed_check("f.a", **same), failed_check("g.a", **same))
    )
    assert (html.count("No colon."), html.count("The cause is the same")) == (1, 1)


@given(st.integers(0, 2000), st.text("ab", max_size=2), st.text("ab", max_size=2), st.booleans())
def test_different_values_never_look_alike(shared, one, other, marked):
    expected, actual = ("x" * shared + end + "y" * (shared % 3 * 400) for end in (one, other))
    at = shared if marked else None
    parts = make_excerpts(Counterexample(call="", expected=expected, actual=actual, differs_at=at))
    shown = [part.before + (part.marked or "") + part.after for part in parts]
    assert (shown[0] == shown[1]) == (expected == actual)
    for value, part, text in zip((expected, actual), parts, shown, strict=True):
        assert value[part.cut_before : len(value) - part.cut_after] == text
        assert len(text) <= 350
    if marked and expected != actual:
        assert parts[0].marked != parts[1].marked


LABELS = st.text("a字", max_size=30)
TREES = st.recursive(
    st.builds(Node, label=LABELS, children=st.just(())),
    lambda trees: st.builds(Node, label=LABELS, children=st.lists(trees, max_size=3)),
    max_leaves=12,
)


@given(TREES)
def test_nodes_neither_overlap_nor_leave_the_picture(root):
    picture = lay_out_tree(root)
    assert all(box.width / 2 <= box.x <= picture.width - box.width / 2 for box in picture.boxes)
    for left, right in combinations(picture.boxes, 2):
        assert left.y != right.y or right.x - left.x >= (left.width + right.width) / 2


def test_a_tree_too_deep_to_draw_says_so():
    root = Node(label="a")
    for _ in range(3000):
        root = Node(label="", children=(Node(label="b"), root))
    drawings = (Drawing(caption="Yours", root=root),)
    example = Counterexample(call="f()", expected="", actual="", drawings=drawings)
    assert "too large to draw in full" in render_report_page(
        graded_report("a", failed_check(counterexample=example))
    )


@pytest.mark.parametrize(("leaves", "side_by_side"), [(7, True), (8, True), (16, False)])
def test_trees_fit_without_scrolling(show, leaves, side_by_side):
    root = Node(label="9", children=(Node(label="'a' 1"),) * leaves)
    drawings = (Drawing(caption="A tree", root=root),) * 2
    example = Counterexample(call="f()", expected="1", actual="2", drawings=drawings)
    page = show(
        render_report_page(graded_report("student-a", failed_check(counterexample=example)))
    )
    hidden = "boxes => boxes.map(box => box.scrollWidth - box.clientWidth)"
    assert page.eval_on_selector_all("figure .scroll", hidden) == [0, 0]
    first, second = (svg.bounding_box() for svg in page.locator("svg").all())
    assert (first["y"] == second["y"]) == side_by_side
    assert first["width"] > 0.65 * lay_out_tree(root).width
