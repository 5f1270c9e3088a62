"""Log output: one JSON object per line, or plain text on a terminal."""

import json
import logging
import sys
from typing import Any, TextIO

import structlog

from grader.reporting.ci_commands import escape_json


def configure_logs() -> None:
    """Send this process's logs, including those of libraries, to standard error."""
    handler = create_log_handler(sys.stderr)
    logging.basicConfig(handlers=[handler], level=logging.WARNING, force=True)
    logging.getLogger("grader").setLevel(logging.INFO)


def create_log_handler(stream: TextIO) -> logging.Handler:
    """Route structlog through `logging`, and return a handler that formats the records of both."""
    processors: list[structlog.typing.Processor] = [
        structlog.contextvars.merge_contextvars,
        structlog.stdlib.add_log_level,
        structlog.processors.TimeStamper(fmt="iso"),
        structlog.processors.format_exc_info,
    ]
    structlog.configure(
        processors=[*processors, structlog.stdlib.ProcessorFormatter.wrap_for_formatter],
        logger_factory=structlog.stdlib.LoggerFactory(),
        cache_logger_on_first_use=True,
    )
    renderer: structlog.typing.Processor
    if stream.isatty():
        renderer = structlog.dev.ConsoleRenderer(exception_formatter=structlog.dev.plain_traceback)
    else:
        renderer = structlog.processors.JSONRenderer(_to_json)
    handler = logging.StreamHandler(stream)
    handler.setFormatter(
        structlog.stdlib.ProcessorFormatter(processor=renderer, foreign_pre_chain=processors)
    )
    return handler


def _to_json(event: object, **options: Any) -> str:
    """Return JSON with no CI command in it. Standard error's own escapes are not valid JSON."""
    return escape_json(json.dumps(event, **options))
