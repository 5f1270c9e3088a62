from tests.browser import browser, page, show

__all__ = ["browser", "page", "show"]
