"""The client. Its blocking twin in `_blocking` runs these same methods."""

from __future__ import annotations

import asyncio
import builtins
import os
from collections.abc import AsyncGenerator, Callable, Mapping, Sequence
from contextlib import aclosing
from datetime import datetime
from typing import TYPE_CHECKING

from ._arguments import wrong_type
from ._errors import Conflict, JobFailed, JobStopped, NotFound, StokerError
from ._http import Backoff, Http, Query, log
from ._logs import read_log
from ._manifest import JobOptions, ManifestSource, manifest_of
from ._model import Application, Change, DryRun, LogLine, Status, Submission, read_status, read_warnings
from ._schedules import AsyncSchedules
from ._server import Server, StrPath
from ._submit import send
from ._watch import watch

if TYPE_CHECKING:
    from typing_extensions import Unpack

Labels = str | Mapping[str, str]

# How long a gateway's replica may not know of an application that another has accepted.
_REPLICA_LAG_SECONDS = 4
# How long a status may take to show the end of an attempt whose log has ended.
_STATUS_LAG_SECONDS = 10


class AsyncClient:
    """Stoker's API for asyncio.

    `server`, `namespace`, `token` and `ca` default to STOKER_SERVER, STOKER_NAMESPACE, STOKER_TOKEN and STOKER_CA. A
    `token_file` is read, and a `token` that is a function is called, for each request. A request is repeated for
    `retry_for` seconds, and a wait, a watch or a followed log survives an outage of `resume_for` seconds.

    Methods take an application as NAME or NAMESPACE/NAME, which means whichever has the name now, or as an
    `Application`, such as any status, which means only that one.
    """

    def __init__(
        self,
        server: str | None = None,
        *,
        namespace: str | None = None,
        token: str | Callable[[], str] | None = None,
        token_file: StrPath | None = None,
        ca: StrPath | None = None,
        retry_for: float = 30,
        resume_for: float = 600,
    ) -> None:
        self.namespace = namespace or os.environ.get("STOKER_NAMESPACE") or "default"
        self._http = Http(Server(server, token, token_file, ca), self.namespace, retry_for, resume_for)
        self.server = self._http.server.url
        self.schedules = AsyncSchedules(self._http)

    def __repr__(self) -> str:
        return f"AsyncClient({self.server!r}, namespace={self.namespace!r})"

    async def submit(
        self,
        manifest: ManifestSource | None = None,
        *,
        namespace: str | None = None,
        variables: Mapping[str, str] | None = None,
        upload: bool = False,
        replace: bool = False,
        idempotency_key: str | None = None,
        request_id: str | None = None,
        **options: Unpack[JobOptions],
    ) -> Submission:
        """Creates an application from a manifest, or from keywords such as `main`, and returns once it exists.

        `variables` fill its ${PLACEHOLDERS}, `upload` sends the local files that it names, and `replace` lets it change
        the spec of one that has the name. A call that repeats an `idempotency_key` or a `request_id` runs nothing.
        """
        answer = await send(
            self._http,
            "applications",
            manifest_of(manifest, options, upload=upload),
            namespace=namespace,
            variables=variables,
            upload=upload,
            replace=replace,
            idempotency_key=idempotency_key,
            request_id=request_id,
        )
        return Submission(**vars(read_status(answer)), result=answer["result"])

    async def dry_run(
        self,
        manifest: ManifestSource | None = None,
        *,
        namespace: str | None = None,
        variables: Mapping[str, str] | None = None,
        upload: bool = False,
        **options: Unpack[JobOptions],
    ) -> DryRun:
        """Has the server check what `submit` would send."""
        answer = await send(
            self._http,
            "applications",
            manifest_of(manifest, options, upload=upload),
            namespace=namespace,
            variables=variables,
            upload=upload,
            dry_run=True,
        )
        return DryRun(answer["namespace"], answer["name"], answer.get("exists", False), read_warnings(answer), answer)

    async def status(self, application: Application | str, *, removed: bool = False) -> Status:
        """An `Application` is found also after its removal. A name is, with `removed`, if no other has taken it."""
        return await self._status(application, removed, self._http.retry_for)

    async def list(
        self,
        *,
        namespace: str | None = None,
        all_namespaces: bool = False,
        state: str | Sequence[str] | None = None,
        reason: str | Sequence[str] | None = None,
        labels: Labels | None = None,
        search: str | None = None,
        queue: str | None = None,
        since: str | datetime | None = None,
        until: str | datetime | None = None,
        removed: bool | None = None,
        limit: int | None = None,
    ) -> builtins.list[Status]:
        """All that match, newest first. `labels` is a mapping or a selector, and a time may be an age such as "12h"."""
        if not isinstance(limit, int | None):
            raise wrong_type("limit", "a whole number", limit)
        query: Query = {
            **self._filters(namespace, all_namespaces, state, labels),
            "reason": _joined(reason),
            "search": search,
            "queue": queue,
            "since": since.astimezone().isoformat() if isinstance(since, datetime) else since,
            "until": until.astimezone().isoformat() if isinstance(until, datetime) else until,
            "removed": removed,
        }
        return [read_status(item) for item in await self._http.items("/applications", query, limit)]

    def watch(
        self,
        *,
        namespace: str | None = None,
        all_namespaces: bool = False,
        name: str | None = None,
        state: str | Sequence[str] | None = None,
        labels: Labels | None = None,
    ) -> AsyncGenerator[Change, None]:
        """The status of each that matches, then `synced`, and then each change, without end."""
        return watch(self._http, {**self._filters(namespace, all_namespaces, state, labels), "name": name})

    async def wait(self, application: Application | str, *, timeout: float | None = None, check: bool = True) -> Status:
        """Its last status. With `check`, anything but success raises `JobFailed`. A `TimeoutError` leaves it running."""
        if not isinstance(timeout, int | float | None):
            raise wrong_type("timeout", "a number of seconds", timeout)
        try:
            status = await asyncio.wait_for(self._until(application, lambda status: status.done), timeout)
        except asyncio.TimeoutError:
            raise TimeoutError(f"{application} has not ended after {timeout} s, and keeps running.") from None
        return _checked(status) if check else status

    async def follow(
        self, application: Application | str, *, logs: bool = True, check: bool = True
    ) -> AsyncGenerator[Status | LogLine, None]:
        """Like `wait`, and yields each attempt's log from the current one on, and between logs each new state or message."""
        status = await self._current(application)
        attempt = max(1, status.attempt)
        told = None
        while True:
            # The watch is closed while a log is read, since a gateway serves a limited number of both.
            async with aclosing(self._statuses(status)) as statuses:
                async for status in statuses:
                    if logs and status.done and _has_log(status, attempt):
                        break
                    if told != (status.state, status.message):
                        told = (status.state, status.message)
                        yield status
                    if logs and _has_log(status, attempt):
                        break
                else:
                    break
            try:
                async with aclosing(self.logs(status, attempt=attempt, follow=True)) as text:
                    async for line in text:
                        yield LogLine(attempt, line)
            except StokerError as error:
                # The outcome is the application's, with or without its log.
                log.warning("Cannot read the log of attempt %d of %s: %s", attempt, status, error)
            attempt += 1
        if check:
            _checked(status)

    async def logs(
        self, application: Application | str, *, follow: bool = False, attempt: int | None = None
    ) -> AsyncGenerator[str, None]:
        """The lines of one attempt's driver log: by default the latest, or with `follow` between attempts, the next."""
        status = await self._status(application, True, self._http.resume_for if follow else self._http.retry_for)
        number = max(1, status.attempt) if attempt is None else attempt
        if attempt is None and follow and not status.done and status.state != "STOPPING" and _has_ended(status, number):
            number += 1
        if attempt is None and status.attempt == 0 and (status.done or not follow):
            return

        async def has_ended() -> bool:
            try:
                await asyncio.wait_for(self._until(status, lambda now: _has_ended(now, number)), _STATUS_LAG_SECONDS)
            except asyncio.TimeoutError:
                return False
            return True

        query: Query = {"uid": status.uid, "attempt": number}
        text = read_log(self._http, f"{self._path(status)}/logs", query, follow=follow, has_ended=has_ended)
        async with aclosing(text):
            async for line in text:
                yield line

    async def stop(self, application: Application | str, *, force: bool = False) -> None:
        """Has it end as STOPPED, which `wait` can wait for. One that has ended, or been removed, is left as it is."""
        await self._end("POST", "/stop", application, force)

    async def delete(self, application: Application | str, *, force: bool = False) -> None:
        """Stops and removes it, which frees its name."""
        await self._end("DELETE", "", application, force)

    async def _end(self, method: str, action: str, application: Application | str, force: bool) -> None:
        uid = None if isinstance(application, str) else application.uid
        try:
            await self._http.write(method, self._path(application) + action, {"force": force, "uid": uid})
        except NotFound:
            if uid is None:
                raise
        except Conflict:
            if uid is None or not (await self.status(application)).removed:
                raise

    async def _status(self, application: Application | str, removed: bool, patience: float) -> Status:
        path = self._path(application)
        if isinstance(application, str):
            return read_status(await self._http.get(path, {"removed": removed}, patience))
        backoff = Backoff(_REPLICA_LAG_SECONDS)
        while True:
            try:
                return _newer(read_status(await self._http.get(path, {"uid": application.uid}, patience)), application)
            except NotFound:
                if not await backoff.pause():
                    raise

    async def _current(self, application: Application | str) -> Status:
        """The status for a wait, which outlasts a longer outage than a single request does."""
        return await self._status(application, False, self._http.resume_for)

    async def _until(self, application: Application | str, wanted: Callable[[Status], bool]) -> Status:
        status = await self._current(application)
        async with aclosing(self._statuses(status)) as statuses:
            async for status in statuses:
                if wanted(status):
                    break
        return status

    async def _statuses(self, status: Status) -> AsyncGenerator[Status, None]:
        """This status and each later one of the same uid, until it is done."""
        yield status
        if status.done:
            return
        present = False
        async with aclosing(self.watch(namespace=status.namespace, name=status.name)) as changes:
            async for change in changes:
                if change.status and change.status.uid == status.uid:
                    present, now = True, change.status
                elif change.kind == "synced" and present:
                    continue
                else:
                    # It has been removed, or this replica has not heard of it yet.
                    present, now = False, await self._current(status)
                if now.removed or now.revision > status.revision:
                    status = now
                    yield status
                if status.done:
                    return

    def _path(self, application: Application | str) -> str:
        if isinstance(application, str):
            return self._http.path("applications", application)
        return self._http.path("applications", application.name, application.namespace)

    def _filters(
        self, namespace: str | None, all_namespaces: bool, state: str | Sequence[str] | None, labels: Labels | None
    ) -> Query:
        return {
            "namespace": None if all_namespaces else namespace or self.namespace,
            "state": _joined(state),
            "label": _joined([f"{k}={v}" for k, v in labels.items()]) if isinstance(labels, Mapping) else labels,
        }


def _joined(values: str | Sequence[str] | None) -> str | None:
    return values if values is None or isinstance(values, str) else ",".join(values)


def _newer(status: Status, known: Application) -> Status:
    """A replica that lags must not bring back the outcome from before a restart."""
    return known if isinstance(known, Status) and known.revision > status.revision and not status.removed else status


def _has_ended(status: Status, attempt: int) -> bool:
    return status.done or attempt < status.attempt or any(a.number == attempt and a.reason for a in status.attempts)


def _has_log(status: Status, attempt: int) -> bool:
    started = any(a.number == attempt and a.started_at for a in status.attempts)
    return attempt <= status.attempt and (started or _has_ended(status, attempt))


def _checked(status: Status) -> Status:
    if status.state != "SUCCEEDED":
        raise JobFailed(status) if status.state == "FAILED" else JobStopped(status)
    return status
