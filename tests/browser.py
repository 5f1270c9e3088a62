"""Fixtures that drive the system's Chromium. Import them in the conftest.py that needs them."""

import shutil

import pytest


@pytest.fixture(scope="module")
def browser():
    """Chromium. It closes after each module, as Playwright's event loop would break later tests."""
    sync_api = pytest.importorskip("playwright.sync_api", reason="Playwright is not installed")
    names = ("chromium", "chromium-browser", "google-chrome")
    executable = next(filter(None, map(shutil.which, names)), None)
    if executable is None:
        pytest.skip("Chromium is not installed")
    with sync_api.sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=executable)
        yield chromium
        chromium.close()


@pytest.fixture
def page(browser):
    """A fresh page. An uncaught exception or a violation of its security policy fails the test."""
    context = browser.new_context(viewport={"width": 1200, "height": 900})
    page = context.new_page()
    errors, messages = [], []
    page.on("pageerror", lambda error: errors.append(str(error)))
    page.on("console", lambda message: messages.append(message.text))
    yield page
    context.close()
    assert not errors
    assert not [text for text in messages if "Content Security Policy" in text]


@pytest.fixture
def show(page, tmp_path):
    """A function that opens HTML from a file. A request for anything else fails the test."""
    requests = []
    page.on("request", lambda request: requests.append(request.url))
    path = tmp_path / "page.html"

    def show(html):
        path.write_text(html, "utf-8")
        page.goto(path.as_uri())
        return page

    yield show
    assert set(requests) == {path.as_uri()}
