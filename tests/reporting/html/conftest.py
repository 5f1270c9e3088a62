import pytest

from tests.browser import browser, page

__all__ = ["browser", "page"]


@pytest.fixture
def show(page, tmp_path):
    """Open HTML from a file, as its reader would. Any other request fails the test."""
    requests = []
    page.on("request", lambda request: requests.append(request.url))
    path = tmp_path / "page.html"

    def show(html):
        path.write_text(html, "utf-8")
        page.goto(path.as_uri())
        return page

    yield show
    assert set(requests) == {path.as_uri()}
