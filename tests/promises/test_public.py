"""The public surface matches public.txt, which may gain lines but never changes or loses one."""

import inspect
from contextlib import closing
from pathlib import Path
from typing import get_args

from typer.main import get_command

import grader
from grader.assignment.layers import built_ins
from grader.assignment.load import load_assignment
from grader.cli.app import app
from grader.service.database import Database
from grader.service.settings import Settings
from grader.service.web.app import ROUTERS, create_app
from reference.huffman import code_from_tree, count_symbols, encode
from test_suites.huffman.inputs import texts

PROMISED = Path(__file__).with_name("public.txt").read_text(encoding="utf-8").splitlines()
PUBLIC_OUTSIDE_OPENAPI = ("/healthz", "/metrics", "/hooks/{id}", "/submissions/{id}")
METHODS = ("check", "raises", "leaves_arguments_alone", "mistake")
FUNCTIONS = [
    *(grader.grade, grader.Task, grader.Case, grader.call, grader.expect, grader.fail),
    *(getattr(grader.Task, name) for name in METHODS),
    *(grader.Report.for_student, texts, count_symbols, code_from_tree, encode),
]


def python_names():
    yield from (f"python grader.{name}" for name in grader.__all__ if getattr(grader, name))
    for function in FUNCTIONS:
        for place, given in enumerate(inspect.signature(function).parameters.values()):
            how = "by name" if given.kind is given.KEYWORD_ONLY else f"at {place}"
            yield f"parameter {function.__qualname__} {given.name} {how}"
    for name, package in built_ins().items():
        if package.startswith("test_suites."):
            yield from (f"task {name} {task}" for task in load_assignment(name).tasks)


def commands():
    yield from (f"option {flag}" for option in get_command(app).params for flag in option.opts)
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
        if route.include_in_schema or route.path in PUBLIC_OUTSIDE_OPENAPI:
            yield from (f"route {method} {route.path}" for method in route.methods)
    with closing(Database("sqlite:///never-opened")) as database:
        document = create_app(database, Settings()).openapi()
    for path, operations in document["paths"].items():
        for method, operation in operations.items():
            for given in (p for p in operation.get("parameters", ()) if p["in"] != "path"):
                yield f"route {method.upper()} {path} {given['in']} {given['name']}"
    for name, schema in document["components"]["schemas"].items():
        yield from (f"field {name}.{field}" for field in schema.get("properties", ()))


def test_nothing_public_is_lost_or_added_by_accident():
    found = {*python_names(), *commands(), *routes()}
    assert sorted(set(PROMISED) - found) == [], "Users rely on these."
    assert sorted(found - set(PROMISED)) == [], "If these are to stay, add them to public.txt."
