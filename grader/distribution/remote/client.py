"""An HTTP client for the service's API, which retries a request after a temporary failure."""

import logging
import re
import time
from contextlib import suppress
from typing import Any, Self

import httpx

from grader.core.errors import UsageError
from grader.core.report import escape_unprintable

log = logging.getLogger(__name__)

TOKEN_VARIABLE = "GRADER_TOKEN"
_FIRST_CONTACT_SECONDS = 3
"""How long to retry if the service has never responded, which usually means a wrong address."""
_OUTAGE_SECONDS = 180
"""How long to retry if the service has responded before."""
_RETRY_STATUSES = (408, 502, 503, 504)
_LOCAL_HOSTS = ("localhost", "127.0.0.1", "::1")


class ServiceClient:
    """A connection to one service. Requests are retried, so each must be safe to repeat."""

    def __init__(self, url: str, token: str) -> None:
        self.url = url.strip().rstrip("/")
        address = _parse_url(self.url)
        token = token.strip()
        if not token:
            raise UsageError(f"Set {TOKEN_VARIABLE} to your token for {self.url}.")
        if not re.fullmatch(r"[!-~]+", token):
            raise UsageError(
                "That is not a token. Copy your token again, without any quotes or spaces."
            )
        if address.scheme == "http" and address.host not in _LOCAL_HOSTS:
            log.warning(
                "Warning: The address does not start with https, so other people on the network "
                "may be able to read your token."
            )
        self._http = httpx.Client(
            base_url=f"{self.url}/api/v1",
            headers={"Authorization": f"Bearer {token}"},
            timeout=httpx.Timeout(150, connect=10),
        )
        self._has_responded = False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._http.close()

    def request(self, method: str, path: str, **options: Any) -> Any:
        """Send a request, and return the JSON of the response.

        Raises UsageError if the address is wrong, or with the service's own message if it refuses
        the request. Raises ConnectionError if the service fails or stops responding.
        """
        started = time.monotonic()
        delay = 0.25
        while True:
            try:
                response = self._http.request(method, path, **options)
            except httpx.TransportError as error:
                cause = str(error) or type(error).__name__
            else:
                self._has_responded = True
                if response.status_code not in _RETRY_STATUSES:
                    return self._read_response(response)
                cause = f"HTTP status {response.status_code}"
            elapsed = time.monotonic() - started
            if not self._has_responded and elapsed > _FIRST_CONTACT_SECONDS:
                raise UsageError(
                    f"Could not connect to {self.url} ({cause}). Check the address and your "
                    "network connection."
                )
            if elapsed > _OUTAGE_SECONDS:
                raise ConnectionError(
                    f"{self.url} has stopped responding ({cause}). Try again later."
                )
            if delay == 1 and self._has_responded:  # Warn once, after the third failure.
                log.warning("The service is not responding (%s). Trying again...", cause)
            time.sleep(delay)
            delay = min(2 * delay, 5)

    def _read_response(self, response: httpx.Response) -> Any:
        status = response.status_code
        try:
            body = response.json()
        except ValueError:
            body = None
        if response.is_success and body is not None:
            return body
        if status >= 500:
            raise ConnectionError(
                f"{self.url} had an internal error (HTTP status {status}). Tell the people who "
                "run the service."
            )
        if response.is_redirect:
            location = escape_unprintable(response.headers.get("location", ""))
            new_url = location.partition("/api/v1")[0]
            raise UsageError(f"{self.url} has moved to {new_url}. Use that address instead.")
        detail = body.get("detail") if isinstance(body, dict) else None
        if status == 413 and not detail:
            detail = "The upload is too large for the proxy in front of the service."
        if not isinstance(detail, str) or detail == "Not Found":
            detail = (
                f"{self.url} does not seem to be a grading service (HTTP status {status}). Check "
                "the address."
            )
        raise UsageError(escape_unprintable(detail))


def _parse_url(url: str) -> httpx.URL:
    with suppress(httpx.InvalidURL):
        address = httpx.URL(url)
        if address.scheme in ("http", "https") and address.host and (address.port or 0) < 65_536:
            return address
    raise UsageError(
        f"{url!r} is not an address. An address looks like this: https://grader.example.edu"
    )
