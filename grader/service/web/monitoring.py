"""The health check, the Prometheus metrics and the request log."""

import secrets
import time
from collections.abc import Iterator
from typing import get_args

import prometheus_client as prometheus
import structlog
from fastapi import Response
from prometheus_client.core import GaugeMetricFamily
from prometheus_client.registry import Collector
from sqlalchemy import func, select
from starlette.datastructures import MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from grader.service.database import Database
from grader.service.tables import PENDING, Grading, Status, utc_now
from grader.service.web.access import Context, anonymous_router
from grader.service.web.responses import SECURITY_HEADERS

log = structlog.get_logger(__name__)
router = anonymous_router()


@router.get("/healthz")
def check_health(context: Context) -> dict[str, str]:
    """Succeed if the database answers a query."""
    with context.database.read_session() as session:
        session.execute(select(Grading.id).limit(1))
    return {"status": "ok"}


@router.get("/metrics")
def read_metrics(context: Context) -> Response:
    text = prometheus.generate_latest(context.request.app.state.metrics.registry)
    return Response(text, media_type=prometheus.CONTENT_TYPE_LATEST)


class Metrics(Collector):
    """The service's metrics. Those on grading come from the database, so workers need no port."""

    def __init__(self, database: Database) -> None:
        self._database = database
        self.registry = prometheus.CollectorRegistry()
        self.registry.register(self)
        self.request_seconds = prometheus.Histogram(
            "grader_request_seconds",
            "The time taken to answer a request.",
            ["route", "status"],
            buckets=(0.01, 0.025, 0.05, 0.1, 0.25, 1, 5),
            registry=self.registry,
        )

    def collect(self) -> Iterator[GaugeMetricFamily]:
        count_by_status = select(Grading.status, func.count()).group_by(Grading.status)
        oldest_pending = select(func.min(Grading.created_at)).where(Grading.status.in_(PENDING))
        with self._database.read_session() as session:
            counts: dict[str, int] = dict(session.execute(count_by_status).all())
            oldest = session.scalar(oldest_pending)
        gradings = GaugeMetricFamily(
            "grader_gradings", "The number of gradings with each status.", labels=["status"]
        )
        for status in get_args(Status):
            gradings.add_metric([status], counts.get(status, 0))
        yield gradings
        yield GaugeMetricFamily(
            "grader_oldest_wait_seconds",
            "The age of the oldest unfinished grading.",
            value=(utc_now() - oldest).total_seconds() if oldest else 0,
        )


class RequestMiddleware:
    """Times and logs each request, and adds the request id and security headers to its response."""

    def __init__(self, app: ASGIApp, metrics: Metrics) -> None:
        self._app = app
        self._metrics = metrics

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return
        started_at = time.perf_counter()
        request_id = secrets.token_hex(8)
        status = 500  # this stays if the app fails before it responds

        async def send_with_headers(message: Message) -> None:
            nonlocal status
            if message["type"] == "http.response.start":
                status = message["status"]
                headers = {**SECURITY_HEADERS, "X-Request-Id": request_id}
                MutableHeaders(scope=message).update(headers)
            await send(message)

        structlog.contextvars.clear_contextvars()
        structlog.contextvars.bind_contextvars(request=request_id)
        try:
            await self._app(scope, receive, send_with_headers)
        finally:
            self._record(scope, status, time.perf_counter() - started_at)

    def _record(self, scope: Scope, status: int, seconds: float) -> None:
        method, path, route = scope["method"], scope["path"], scope.get("route")
        # Unknown paths and methods share one label, so clients cannot create new time series.
        label = f"{method} {route.path}" if route and method in route.methods else "other"
        self._metrics.request_seconds.labels(label, status).observe(seconds)
        is_routine_probe = status == 200 and path in ("/healthz", "/metrics")
        if not is_routine_probe:
            log.info("request", method=method, path=path, status=status, seconds=round(seconds, 4))
