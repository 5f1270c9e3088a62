"""The HTTP side: a JSON API for tokens, and pages for browsers, which call the API's functions."""

from fastapi import FastAPI

from grader.assignment.fingerprint import versions
from grader.service.database import Database
from grader.service.settings import Settings
from grader.service.web import api, api_batch, api_staff, hooks, monitoring, pages, pages_staff
from grader.service.web.failures import HANDLERS
from grader.service.web.monitoring import Metrics, Observer

ROUTERS = (
    api.router,
    api_staff.router,
    api_batch.router,
    hooks.router,
    monitoring.router,
    pages.entrance,
    pages.router,
    pages_staff.router,
)


def create_app(database: Database, settings: Settings) -> FastAPI:
    app = FastAPI(
        title="huffman-grader",
        version=versions()["huffman-grader"],
        openapi_url="/api/v1/openapi.json",
        docs_url=None,  # those pages load scripts from elsewhere
        redoc_url=None,
        redirect_slashes=False,
        exception_handlers=dict(HANDLERS),
        generate_unique_id_function=lambda route: route.name,
    )
    app.state.database, app.state.settings = database, settings
    app.state.metrics = Metrics(database)
    app.add_middleware(Observer, metrics=app.state.metrics)
    for router in ROUTERS:
        app.include_router(router)
    return app
