"""`grader doctor`: which sandboxes work here, what each enforces, and how to mend the rest."""

import sys
import textwrap
from collections.abc import Callable
from contextlib import closing

import typer

from grader.cli.options import ExitCode
from sandboxes.choose import SandboxName, open_sandbox
from sandboxes.interface import Environment, SandboxError

_LIMITS = "CPU time, waiting, memory, output, scratch space, threads and processes"
_ISOLATION = "your files, the network, other processes and the environment"
_PROBE = b"def answer():\n    return 6 * 7\n"


def doctor() -> None:
    """Try each sandbox, and say what it enforces or how to mend it."""
    trials: dict[SandboxName, Callable[[], list[str]]] = {
        "native": _native,
        "docker": _docker,
        "none": _none,
    }
    working = []
    for name, trial in trials.items():
        try:
            lines = trial()
            working.append(name)
        except SandboxError as error:
            reason = str(error).removeprefix(f"The {name} sandbox cannot be used. ")
            lines = ["does not work", *reason.splitlines()]
        typer.echo(f"{name}: {lines[0]}")
        for line in lines[1:]:
            typer.echo(textwrap.fill(line, 96, initial_indent="  ", subsequent_indent="    "))
    if not (safe := [name for name in working if name != "none"]):
        typer.echo("\nNo sandbox works, so grade only code that you trust, with --sandbox none.")
        raise typer.Exit(ExitCode.INTERNAL_ERROR)
    typer.echo(f"\n--sandbox auto takes {safe[0]}.")


def _run_probe(name: SandboxName) -> None:
    from sandboxes.client import Code, Launcher, LoadError, call_request, read_reply

    environment = Environment()
    with closing(open_sandbox(name, environment)) as box, box.session(environment) as session:
        launcher = Launcher(session, Code({"probe.py": _PROBE}, ["probe.py"]), environment.limits)
        try:
            with launcher.start() as process:
                replies = process.ask([call_request("answer", [])], [2])
        except LoadError as error:
            raise SandboxError(f"A trial program did not load: {error.outcome}") from error
    if [read_reply(line).value for line in replies.lines] != [42]:
        raise SandboxError(f"A trial program went wrong: {replies}")


def _native() -> list[str]:
    _run_probe("native")
    means = "seccomp, resource limits and a user id for each process, as there is no Landlock"
    if sys.platform == "linux":
        from sandboxes.linux import landlock

        if version := landlock.version():
            means = f"Landlock {version}, seccomp and resource limits"
    return ["works", f"Limits: {_LIMITS}.", f"Closes off: {_ISOLATION}.", f"By: {means}."]


def _docker() -> list[str]:
    from sandboxes.containers import engine, images

    base = images.base_image()
    with engine.connect() as api:
        fetched = images.find(api, base)
    if not fetched:  # a diagnosis should not start a large download
        return [
            "the engine answers, but no container was tried",
            f"The image {base} will be fetched on first use. To try it now, run "
            f"`docker pull {base}`, or set {images.BASE_IMAGE} to an image that you have.",
        ]
    _run_probe("docker")
    return [
        "works",
        f"Limits: {_LIMITS}.",
        f"Closes off: {_ISOLATION}.",
        f"By: a locked-down container for each submission, built on {base}.",
    ]


def _none() -> list[str]:
    _run_probe("none")
    return ["works", "Limits: CPU time, waiting, memory and output.", "Closes off: nothing."]
