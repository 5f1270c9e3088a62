"""What is public, line by line. A line of public.txt may be added, and never changed or removed."""

from contextlib import closing
from pathlib import Path
from typing import get_args

from typer.main import get_command

import grader
from grader.assignment.layers import built_ins
from grader.assignment.load import load_assignment
from grader.cli import app
from grader.service.database import Database
from grader.service.settings import Settings
from grader.service.web import ROUTERS, create_app

PROMISED = Path(__file__).with_name("public.txt").read_text(encoding="utf-8").splitlines()


def names():
    yield from (f"python grader.{name}" for name in grader.__all__ if getattr(grader, name))
    for name, package in built_ins().items():
        if package.startswith("test_suites."):
            yield from (f"task {name} {task}" for task in load_assignment(name).tasks)


def commands():
    for name, command in get_command(app).commands.items():
        arguments = [p.name.upper() for p in command.params if p.param_type_name == "argument"]
        yield " ".join(["command", name, *arguments])
        for parameter in command.params:
            choices = [c for c in get_args(parameter.type_descriptor.annotation) if type(c) is str]
            if parameter.param_type_name == "option":
                for flag in (*parameter.opts, *parameter.secondary_opts):
                    yield from (f"command {name} {flag} {c}".strip() for c in choices or [""])
            else:
                yield from (f"command {name} {choice}" for choice in choices)


def routes():
    for route in (route for router in ROUTERS for route in router.routes):
        yield from (f"route {method} {route.path}" for method in route.methods)
    with closing(Database("sqlite:///never-opened")) as database:
        document = create_app(database, Settings()).openapi()
    for path, operations in document["paths"].items():
        for method, operation in operations.items():
            for given in (p for p in operation.get("parameters", ()) if p["in"] != "path"):
                yield f"route {method.upper()} {path} {given['in']} {given['name']}"
    for name, schema in document["components"]["schemas"].items():
        yield from (f"field {name}.{field}" for field in schema.get("properties", ()))


def test_nothing_public_is_lost_or_added_unawares():
    found = {*names(), *commands(), *routes()}
    assert sorted(set(PROMISED) - found) == [], "Users rely on these."
    assert sorted(found - set(PROMISED)) == [], "If these are to stay, add them to public.txt."
