"""Sends requests, and repeats them through a lost answer, an overload or a gateway's restart.

A write keeps one request id for all its repeats, so it takes effect once. No connection outlives its request, so a
client needs no closing, and may be used from any event loop, thread or forked process.
"""

from __future__ import annotations

import asyncio
import logging
import random
import re
import ssl
import time
import uuid
from collections.abc import AsyncGenerator, AsyncIterator, Mapping
from contextlib import asynccontextmanager
from typing import Any
from urllib.parse import quote

import httpx

from ._errors import Conflict, Forbidden, Invalid, NotFound, Refused, StokerError, Unauthorized, Unavailable
from ._model import Json, read_faults, read_warnings
from ._server import Server

log = logging.getLogger("stoker")

Query = Mapping[str, str | int | bool | None]

_PASSING = {429, 502, 503, 504}
_REFUSALS = {400: Invalid, 401: Unauthorized, 403: Forbidden, 404: NotFound, 409: Conflict, 413: Invalid}
_CONNECT_SECONDS = 5
_ANSWER_SECONDS = 45
_STEADY_SECONDS = 5
_PAGE_SIZE = 1000


def _has_no_variables(record: logging.LogRecord) -> bool:
    urls = [argument for argument in record.args or () if isinstance(argument, httpx.URL)]
    return not any(name.startswith("var.") for url in urls if "/api/v1/" in url.path for name in url.params)


# httpx logs each URL, and the value of a placeholder may be a password.
logging.getLogger("httpx").addFilter(_has_no_variables)


class Interrupted(Exception):
    """A failure that may pass."""

    def __init__(self, why: str, retry_after: float = 0) -> None:
        super().__init__(why)
        self.retry_after = retry_after


class Backoff:
    """Growing pauses between the tries of one outage, for up to `patience` seconds."""

    def __init__(self, patience: float) -> None:
        self._patience = patience
        self.reset()

    def reset(self) -> None:
        self._since: float | None = None
        self._pause = 0.1

    async def pause(self, at_least: float = 0) -> bool:
        """Returns False, without pausing, once the patience is used up."""
        if self._since is None:
            self._since = time.monotonic()
        left = self._since + self._patience - time.monotonic()
        if left <= at_least:
            return False
        await asyncio.sleep(min(left, at_least + self._pause * random.uniform(0.5, 1)))
        self._pause = min(2 * self._pause, 5)
        return True


class Http:
    def __init__(self, server: Server, namespace: str, retry_for: float, resume_for: float) -> None:
        self.server = server
        self.namespace = namespace
        self.retry_for = retry_for
        self.resume_for = resume_for
        # If nothing has ever answered at the default address, it is more likely wrong than restarting.
        self._expected = server.named
        self._last_warnings: list[str] = []

    def path(self, kind: str, name: str, namespace: str | None = None) -> str:
        """The route of one object, whose name may be NAMESPACE/NAME."""
        if namespace is None:
            namespace, name = name.split("/", 1) if "/" in name else (self.namespace, name)
        for field, value in (("namespace", namespace), ("name", name)):
            # Quoting leaves these as they are, and they would lead to another route.
            if value in ("", ".", ".."):
                raise Invalid.of(field, f'expected a Kubernetes name, found "{value}"')
        return f"/{kind}/{quote(namespace, safe='')}/{quote(name, safe='')}"

    async def get(self, path: str, query: Query | None = None, patience: float | None = None) -> Json:
        return await self._call("GET", path, query or {}, None, {}, self.retry_for if patience is None else patience)

    async def items(self, path: str, query: Query, limit: int | None) -> list[Json]:
        """A list's items from all its pages."""
        items: list[Json] = []
        cursor = None
        while True:
            size = _PAGE_SIZE if limit is None else min(_PAGE_SIZE, limit - len(items))
            page = await self.get(path, {**query, "limit": size, "cursor": cursor})
            items += page["items"]
            cursor = page.get("next")
            if cursor is None or (limit is not None and len(items) >= limit):
                return items

    async def write(
        self,
        method: str,
        path: str,
        query: Query | None = None,
        body: bytes | None = None,
        *,
        request_id: str | None = None,
        idempotency_key: str | None = None,
    ) -> Json:
        """Stoker's decision. A request that is stored and not yet decided is repeated until it is."""
        headers = {"Stoker-Request-Id": request_id or str(uuid.uuid4())}
        if not re.fullmatch(r"[A-Za-z0-9._-]{1,64}", headers["Stoker-Request-Id"]):
            raise Invalid.of("request_id", "expected 1 to 64 letters, digits, dots, dashes or underscores")
        if idempotency_key is not None:
            if not re.fullmatch(r"[ -~]{1,64}", idempotency_key.strip()):
                raise Invalid.of("idempotency_key", "expected 1 to 64 printable ASCII characters")
            headers["Idempotency-Key"] = idempotency_key.strip()
        return await self._call(method, path, query or {}, body, headers, self.retry_for)

    @asynccontextmanager
    async def stream(
        self, path: str, query: Query, backoff: Backoff, *, silence: float, headers: Mapping[str, str] | None = None
    ) -> AsyncIterator[httpx.Response]:
        """One try at a long answer. If it lasts, the outage that `backoff` counts is over."""
        async with self._open("GET", path, query, None, headers or {}, silence) as response:
            opened = time.monotonic()
            try:
                yield response
            finally:
                if time.monotonic() - opened > _STEADY_SECONDS:
                    backoff.reset()

    async def endure(self, failure: Interrupted, backoff: Backoff, request_id: str | None = None) -> None:
        """Pauses before the next try, or gives up."""
        if self._expected and await backoff.pause(failure.retry_after):
            log.debug("Trying %s again: %s", self.server.url, failure)
            return
        message = f"Stoker at {self.server.url} is unavailable: {str(failure).rstrip('.')}."
        if not self._expected:
            raise Unavailable(f"{message} Start a sandbox, or name your server in STOKER_SERVER.") from None
        if request_id:
            message += f" The request {request_id} may take effect all the same."
        raise Unavailable(message, request_id) from None

    async def _call(
        self, method: str, path: str, query: Query, body: bytes | None, headers: Mapping[str, str], patience: float
    ) -> Json:
        backoff = Backoff(patience)
        while True:
            try:
                async with self._open(method, path, query, body, headers, _ANSWER_SECONDS) as response:
                    await response.aread()
                document = _json(response)
                if document is None:
                    raise self._not_stoker(response)
                if document.get("result") == "PENDING":
                    raise Interrupted("it has stored the request, and not yet decided it")
                return document
            except Interrupted as failure:
                await self.endure(failure, backoff, None if query.get("dryRun") else headers.get("Stoker-Request-Id"))

    @asynccontextmanager
    async def _open(
        self, method: str, path: str, query: Query, body: bytes | None, headers: Mapping[str, str], silence: float
    ) -> AsyncIterator[httpx.Response]:
        try:
            async with (
                httpx.AsyncClient(verify=self.server.tls, trust_env=not self.server.local) as client,
                client.stream(
                    method,
                    f"{self.server.url}/api/v1{path}",
                    params={name: value for name, value in query.items() if value is not None},
                    content=body,
                    headers={"User-Agent": "stoker-python", **headers, **self.server.authorization()},
                    timeout=httpx.Timeout(_ANSWER_SECONDS, connect=_CONNECT_SECONDS, read=silence),
                ) as response,
            ):
                self._expected = True
                if not response.is_success:
                    await response.aread()
                    raise self._failure(response)
                self._pass_on_warnings(response)
                yield response
        except (httpx.RequestError, ssl.SSLError) as error:
            # httpx's errors hold the request with its token, so they are not chained.
            if untrusted := _untrusted(error):
                raise Unavailable(
                    f"The certificate of {self.server.url} is not trusted: {untrusted.verify_message}."
                    " Name its authority's PEM file in STOKER_CA."
                ) from None
            raise Interrupted(str(error) or type(error).__name__) from None

    def _failure(self, response: httpx.Response) -> Exception:
        code = response.status_code
        problem = _json(response) or {}
        detail = problem.get("detail") or problem.get("title")
        if code in _PASSING:
            seconds = response.headers.get("Retry-After", "")
            return Interrupted(detail or f"HTTP {code}", int(seconds) if seconds.isdecimal() else 0)
        if not detail and code != 401:
            return self._not_stoker(response)
        faults = read_faults(problem.get("errors", []))
        message = "; ".join(map(str, faults)) or detail or "The token is missing or invalid."
        return _REFUSALS.get(code, Refused)(message, code, faults, read_warnings(problem))

    def _not_stoker(self, response: httpx.Response) -> StokerError:
        code = response.status_code
        return Refused(f"The answer from {self.server.url} (HTTP {code}) is not Stoker's. Check the address.", code)

    def _pass_on_warnings(self, response: httpx.Response) -> None:
        warnings = re.findall(r'299 \S+ "((?:[^"\\]|\\.)*)"', response.headers.get("Warning", ""))
        for warning in warnings:
            if warning not in self._last_warnings:
                log.warning("The server says: %s", re.sub(r"\\(.)", r"\1", warning))
        self._last_warnings = warnings


async def lines(response: httpx.Response) -> AsyncGenerator[str, None]:
    """Splits at line feeds only: a log has carriage returns in its progress bars, and JSON may have U+2028."""
    start: list[bytes] = []
    async for chunk in response.aiter_bytes():
        *whole, rest = chunk.split(b"\n")
        for end in whole:
            yield b"".join([*start, end]).removesuffix(b"\r").decode(errors="replace")
            start.clear()
        start.append(rest)
    if any(start):
        yield b"".join(start).decode(errors="replace")


def _json(response: httpx.Response) -> dict[str, Any] | None:
    try:
        document = response.json()
    except ValueError:
        return None
    return document if isinstance(document, dict) else None


def _untrusted(error: BaseException | None) -> ssl.SSLCertVerificationError | None:
    while error is not None and not isinstance(error, ssl.SSLCertVerificationError):
        error = error.__cause__ or error.__context__
    return error
