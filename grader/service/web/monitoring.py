"""What operators watch: health, metrics and a log line for each request."""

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
from grader.service.tables import PENDING, Grading, Status, now
from grader.service.web.guard import Call, open_router
from grader.service.web.rendering import SAFETY_HEADERS

log = structlog.get_logger(__name__)
router = open_router()


@router.get("/healthz")
def health(call: Call) -> dict[str, str]:
    with call.database.reading() as session:
        session.execute(select(Grading.id).limit(1))
    return {"status": "ok"}


@router.get("/metrics")
def metrics(call: Call) -> Response:
    text = prometheus.generate_latest(call.request.app.state.metrics.registry)
    return Response(text, media_type=prometheus.CONTENT_TYPE_LATEST)


class Metrics(Collector):
    """The figures on grading come from the database, so workers need no port of their own."""

    def __init__(self, database: Database) -> None:
        self._database = database
        self.registry = prometheus.CollectorRegistry()
        self.registry.register(self)
        self.requests = prometheus.Histogram(
            "grader_request_seconds",
            "Time taken to answer a request.",
            ["route", "status"],
            buckets=(0.01, 0.025, 0.05, 0.1, 0.25, 1, 5),
            registry=self.registry,
        )

    def collect(self) -> Iterator[GaugeMetricFamily]:
        by_status = select(Grading.status, func.count()).group_by(Grading.status)
        first = select(func.min(Grading.created_at)).where(Grading.status.in_(PENDING))
        with self._database.reading() as session:
            counts: dict[str, int] = dict(session.execute(by_status).all())
            oldest = session.scalar(first)
        gradings = GaugeMetricFamily("grader_gradings", "Gradings by status.", labels=["status"])
        for status in get_args(Status):
            gradings.add_metric([status], counts.get(status, 0))
        yield gradings
        waited = (now() - oldest).total_seconds() if oldest else 0
        yield GaugeMetricFamily("grader_oldest_wait_seconds", "Of unfinished gradings.", waited)


class Observer:
    """Middleware that times and logs each request, and adds the headers that all answers have."""

    def __init__(self, app: ASGIApp, metrics: Metrics) -> None:
        self._app, self._metrics = app, metrics

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return
        began, id, status = time.perf_counter(), secrets.token_hex(8), 500

        async def observed(message: Message) -> None:
            nonlocal status
            if message["type"] == "http.response.start":
                status = message["status"]
                MutableHeaders(scope=message).update({**SAFETY_HEADERS, "X-Request-Id": id})
            await send(message)

        structlog.contextvars.clear_contextvars()
        structlog.contextvars.bind_contextvars(request=id)
        try:
            await self._app(scope, receive, observed)
        finally:
            seconds, route = time.perf_counter() - began, scope.get("route")
            known = route and scope["method"] in route.methods
            label = f"{scope['method']} {scope['route'].path}" if known else "other"
            self._metrics.requests.labels(label, status).observe(seconds)
            if status != 200 or scope["path"] not in ("/healthz", "/metrics"):
                facts = {"method": scope["method"], "path": scope["path"], "status": status}
                log.info("request", **facts, seconds=round(seconds, 4))
