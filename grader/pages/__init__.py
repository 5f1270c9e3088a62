"""HTML for students and lecturers.

A `*_page` is a whole file that needs nothing else. A `*_body` is the same content for a site's own
layout, which must then hold `inline_assets()` in its head and allow them by `asset_policy()`.
"""

from grader.pages.dashboard import dashboard_body, dashboard_page
from grader.pages.layout import asset_policy, inline_assets
from grader.pages.report import Adjustment, report_body, report_page

__all__ = [
    "Adjustment",
    "asset_policy",
    "dashboard_body",
    "dashboard_page",
    "inline_assets",
    "report_body",
    "report_page",
]
