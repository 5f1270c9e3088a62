"""Start the web server. On SQLite, the workers run in the same process."""

import signal
import socket
import sys
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass
from pathlib import Path

import uvicorn

from grader.core.errors import UsageError
from grader.core.processes import usable_cores
from grader.service.accounts import create_first_staff_token
from grader.service.logs import configure_logs
from grader.service.settings import Settings
from grader.service.startup import lock_data_folder, open_database
from grader.service.web.app import create_app
from grader.service.workers.sqlite_queue import run_worker_threads
from sandboxes.choose import SandboxName, open_sandbox
from sandboxes.interface import Environment

_STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM)


@dataclass(frozen=True)
class Server:
    """A service that is ready to answer requests."""

    http: uvicorn.Server
    listener: socket.socket
    url: str
    data_folder: Path | None
    """None on PostgreSQL."""
    first_token: str | None
    """The first staff token, if this start created it."""

    def run(self) -> None:
        """Answer requests until the server is told to stop."""
        self.http.run([self.listener])


def run_server(
    host: str, port: int, data: Path | None, jobs: int | None, sandbox: SandboxName
) -> None:
    """Run the service until it receives SIGINT or SIGTERM."""
    settings = Settings.from_environment()
    if settings.database_url and (jobs or sandbox != "auto"):
        raise UsageError(
            "--jobs and --sandbox have no effect when GRADER_DATABASE_URL is set, because "
            "`grader worker` does the grading. Remove them."
        )
    configure_logs()
    for signal_number in _STOP_SIGNALS:
        signal.signal(signal_number, _exit_gracefully)
    with open_server(settings, host, port, data, jobs, sandbox) as server:
        if server.data_folder:
            print(f"Data: {server.data_folder}")
        if server.first_token:
            print(f"Staff token (shown only once): {server.first_token}")
        print(f"Listening on {server.url}", flush=True)
        server.run()


@contextmanager
def open_server(
    settings: Settings,
    host: str,
    port: int,
    data: Path | None,
    jobs: int | None,
    sandbox: SandboxName,
) -> Iterator[Server]:
    """Open the port and the database, and on SQLite start the workers."""
    with ExitStack() as stack:
        if not settings.database_url:
            data = stack.enter_context(lock_data_folder(data))
            open_sandbox(sandbox, Environment()).close()  # fail now if there is no sandbox
        listener = stack.enter_context(_listen(host, port))
        database = stack.enter_context(closing(open_database(settings, data)))
        url_host = f"[{host}]" if ":" in host else host
        url = f"http://{url_host}:{listener.getsockname()[1]}"
        if database.is_sqlite:
            # Workers need an address for the links in commit statuses.
            worker_settings = settings.model_copy(update={"public_url": settings.public_url or url})
            count = jobs or usable_cores()
            stack.enter_context(run_worker_threads(database, worker_settings, sandbox, count))
        config = uvicorn.Config(
            create_app(database, settings),
            log_config=None,
            access_log=False,
            server_header=False,
            timeout_graceful_shutdown=8,
        )
        with database.write_session() as session:
            first_token = create_first_staff_token(session)
        yield Server(uvicorn.Server(config), listener, url, data, first_token)


def _exit_gracefully(*_: object) -> None:
    """Exit once the running jobs have finished. A second signal ends the process at once.

    uvicorn handles the signal first, and raises it again after it has stopped.
    """
    for signal_number in _STOP_SIGNALS:
        signal.signal(signal_number, signal.SIG_DFL)
    sys.exit()


def _listen(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        listener = socket.create_server((host, port), family=family, backlog=2048)
    except OSError as error:
        cause = str(error.strerror).partition(" (")[0]
        raise UsageError(f"Cannot listen on {host}, port {port}: {cause}.") from None
    # Each connection inherits this. Without it, a response's body follows its headers by 40 ms.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener
