"""The service's settings, each read from the environment as GRADER_<NAME>."""

import os
from typing import Annotated, Literal, Self
from urllib.parse import urlsplit

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, ValidationError

from grader.core.errors import UsageError

Forge = Literal["github", "gitlab"]
LOOPBACK = ("localhost", "127.0.0.1", "::1")


def _site(url: str) -> str:
    parts = urlsplit(url)
    if parts.scheme not in ("http", "https") or not parts.hostname or set(url) & set("@?# "):
        raise ValueError("it should be an address such as https://example.edu")
    return url.rstrip("/")


def _root(url: str) -> str:
    if urlsplit(url).path:
        raise ValueError("the service needs a host name of its own, with no path")
    return url


def _encrypted(url: str) -> str:
    if url.startswith("http:") and urlsplit(url).hostname not in LOOPBACK:
        raise ValueError("a token is sent there, so it must begin with https://")
    return url


_Site = Annotated[str, AfterValidator(_site)]
_ForgeSite = Annotated[_Site, AfterValidator(_encrypted)]
_Token = Annotated[str, Field(pattern=r"^[!-~]*$", repr=False)]
_Seconds = Annotated[float, Field(ge=1, le=86_400)]


class Settings(BaseModel):
    """docs/operators/deployment.md describes each."""

    model_config = ConfigDict(frozen=True)

    database_url: str = Field("", repr=False)
    public_url: Annotated[_Site, AfterValidator(_root)] = ""
    max_upload_mb: Annotated[float, Field(gt=0, le=100)] = 10
    uploads_per_minute: Annotated[int, Field(ge=1, le=1_000_000)] = 10
    job_seconds: _Seconds = 900
    stalled_seconds: _Seconds = 30
    fetch_seconds: _Seconds = 60
    github_url: _ForgeSite = ""
    github_token: _Token = ""
    gitlab_url: _ForgeSite = ""
    gitlab_token: _Token = ""

    @classmethod
    def from_environment(cls) -> Self:
        """An empty variable counts as unset, because that is how Compose passes an unset one."""
        given = {key: os.environ.get(f"GRADER_{key.upper()}", "") for key in cls.model_fields}
        try:
            return cls.model_validate({key: v.strip() for key, v in given.items() if v.strip()})
        except ValidationError as error:
            fault = error.errors()[0]
            cause = fault["msg"].removeprefix("Value error, ")
            raise UsageError(f"GRADER_{str(fault['loc'][0]).upper()}: {cause}.") from None

    @property
    def max_upload_bytes(self) -> int:
        return int(self.max_upload_mb * 1_000_000)

    def forge_url(self, forge: Forge) -> str:
        """Empty unless the operator has turned this forge on."""
        return self.github_url if forge == "github" else self.gitlab_url

    def forge_token(self, forge: Forge) -> str:
        return self.github_token if forge == "github" else self.gitlab_token
