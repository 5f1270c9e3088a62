"""Requests to the service's API, repeated while the fault may pass."""

import logging
import re
import time
from contextlib import suppress
from typing import Any, Self

import httpx

from grader.core.errors import UsageError
from grader.core.report import escape_unprintable

log = logging.getLogger(__name__)

TOKEN = "GRADER_TOKEN"
_FIRST_CONTACT_SECONDS = 3
_OUTAGE_SECONDS = 180
_PASSING = (408, 502, 503, 504)


class ServiceClient:
    """Every request made through it must be safe to repeat."""

    def __init__(self, url: str, token: str) -> None:
        self.url = url.strip().rstrip("/")
        address = _address(self.url)
        if not token.strip():
            raise UsageError(f"Set {TOKEN} to your token for {self.url}.")
        if not re.fullmatch(r"[!-~]+", token.strip()):
            raise UsageError("That is not a token. Copy it again, with nothing around it.")
        if address.scheme == "http" and address.host not in ("localhost", "127.0.0.1", "::1"):
            log.warning("Warning: the address is not https, so others may see your token.")
        self._http = httpx.Client(
            base_url=f"{self.url}/api/v1",
            headers={"Authorization": f"Bearer {token.strip()}"},
            timeout=httpx.Timeout(150, connect=10),
        )
        self._has_answered = False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._http.close()

    def request(self, method: str, path: str, **options: Any) -> Any:
        """The answer's JSON. What the service refuses is a UsageError, in its own words."""
        began, wait = time.monotonic(), 0.25
        while True:
            try:
                response = self._http.request(method, path, **options)
            except httpx.TransportError as error:
                cause = str(error) or type(error).__name__
            else:
                self._has_answered = True
                if response.status_code not in _PASSING:
                    return self._read(response)
                cause = f"it answers {response.status_code}"
            waited = time.monotonic() - began
            if not self._has_answered and waited > _FIRST_CONTACT_SECONDS:
                raise UsageError(f"Nothing answers at {self.url}: {cause}.")
            if waited > _OUTAGE_SECONDS:
                raise ConnectionError(f"{self.url} has stopped answering: {cause}.")
            if wait == 1 and self._has_answered:
                log.warning("The service is not answering (%s). Still trying.", cause)
            time.sleep(wait)
            wait = min(2 * wait, 5)

    def _read(self, response: httpx.Response) -> Any:
        code, body = response.status_code, None
        with suppress(ValueError):
            body = response.json()
        if response.is_success and body is not None:
            return body
        if code >= 500:
            raise ConnectionError(f"{self.url} failed with {code}. Tell whoever runs it.")
        if response.is_redirect:
            location = escape_unprintable(response.headers.get("location", ""))
            target = location.partition("/api/v1")[0]
            raise UsageError(f"{self.url} has moved to {target}. Give that address instead.")
        detail = body.get("detail") if isinstance(body, dict) else None
        if code == 413 and not detail:
            detail = "The upload is too large for the service's proxy."
        if not isinstance(detail, str) or detail == "Not Found":
            detail = f"{self.url} does not answer as a grader does (status {code})."
        raise UsageError(escape_unprintable(detail))


def _address(url: str) -> httpx.URL:
    with suppress(httpx.InvalidURL):
        address = httpx.URL(url)
        if address.scheme in ("http", "https") and address.host and (address.port or 0) < 65_536:
            return address
    raise UsageError(f"{url!r} is not an address such as https://grader.example.edu.")
