"""The service's log."""

import io
import json
import logging

from grader.reporting.ci_commands import escape_text
from grader.service.logs import create_log_handler


def test_a_line_is_still_json_after_standard_error_has_escaped_it():
    stream = io.StringIO()
    create_log_handler(stream).handle(logging.makeLogRecord({"msg": "##[error]a.py"}))
    assert json.loads(escape_text(stream.getvalue()))["event"] == "##[error]a.py"
