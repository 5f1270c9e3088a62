"""The service's settings. Each one is read from the environment variable GRADER_<NAME>."""

import os
from typing import Annotated, Literal, Self
from urllib.parse import urlsplit

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, ValidationError

from grader.core.errors import UsageError

Forge = Literal["github", "gitlab"]
"""A site that hosts git repositories."""

_LOOPBACK_HOSTS = ("localhost", "127.0.0.1", "::1")


def _require_http_url(url: str) -> str:
    parts = urlsplit(url)
    if parts.scheme not in ("http", "https") or not parts.hostname or set(url) & set("@?# "):
        raise ValueError("it must be an address such as https://example.edu")
    return url.rstrip("/")


def _require_no_path(url: str) -> str:
    if urlsplit(url).path:
        raise ValueError("it must have no path, because the service needs its own host name")
    return url


def _require_https(url: str) -> str:
    if url.startswith("http:") and urlsplit(url).hostname not in _LOOPBACK_HOSTS:
        raise ValueError("it must begin with https://, because a token is sent to it")
    return url


_HttpUrl = Annotated[str, AfterValidator(_require_http_url)]
_ForgeUrl = Annotated[_HttpUrl, AfterValidator(_require_https)]
_Token = Annotated[str, Field(pattern=r"^[!-~]*$", repr=False)]
_Seconds = Annotated[float, Field(ge=1, le=86_400)]


class Settings(BaseModel):
    """The operator's settings. docs/operators/deployment.md describes each one."""

    model_config = ConfigDict(frozen=True)

    database_url: str = Field("", repr=False)
    public_url: Annotated[_HttpUrl, AfterValidator(_require_no_path)] = ""
    max_upload_mb: Annotated[float, Field(gt=0, le=100)] = 10
    uploads_per_minute: Annotated[int, Field(ge=1, le=1_000_000)] = 10
    job_seconds: _Seconds = 900
    stalled_seconds: _Seconds = 30
    fetch_seconds: _Seconds = 60
    github_url: _ForgeUrl = ""
    github_token: _Token = ""
    gitlab_url: _ForgeUrl = ""
    gitlab_token: _Token = ""

    @classmethod
    def from_environment(cls) -> Self:
        """Read the settings from the environment.

        An empty variable counts as unset, because Compose passes unset variables as empty ones.
        """
        values = {name: os.environ.get(_variable(name), "").strip() for name in cls.model_fields}
        try:
            return cls.model_validate({name: value for name, value in values.items() if value})
        except ValidationError as error:
            first = error.errors()[0]
            cause = first["msg"].removeprefix("Value error, ")
            raise UsageError(f"{_variable(str(first['loc'][0]))}: {cause}.") from None

    @property
    def max_upload_bytes(self) -> int:
        return int(self.max_upload_mb * 1_000_000)

    def forge_url(self, forge: Forge) -> str:
        """Return the forge's address, or "" if the operator has not enabled that forge."""
        return self.github_url if forge == "github" else self.gitlab_url

    def forge_token(self, forge: Forge) -> str:
        return self.github_token if forge == "github" else self.gitlab_token


def _variable(setting: str) -> str:
    return f"GRADER_{setting.upper()}"
