"""A watch that outlives its connections."""

from __future__ import annotations

import json
from collections.abc import AsyncGenerator

import httpx

from ._http import Backoff, Http, Interrupted, Query, lines
from ._model import Application, Change, Json, read_status

_SILENCE_SECONDS = 60  # Four of the gateway's heartbeats.


async def watch(http: Http, filters: Query) -> AsyncGenerator[Change, None]:
    """Each matching application, `synced`, and then each change, once."""
    backoff = Backoff(http.resume_for)
    known = _Known()
    position: str | None = None
    while True:
        try:
            headers = {"Last-Event-ID": position} if position else {}
            async with http.stream("/watch", filters, backoff, silence=_SILENCE_SECONDS, headers=headers) as response:
                async for event, data, event_id in _events(response):
                    for change in known.take(event, data):
                        yield change
                    position = event_id or position
            raise Interrupted("the watch was closed")
        except Interrupted as failure:
            await http.endure(failure, backoff)


class _Known:
    """What the reader has been told. By it, a stream that starts over gives only what has changed meanwhile."""

    def __init__(self) -> None:
        self._revisions: dict[tuple[str, str], tuple[Application, int]] = {}
        self._unconfirmed: set[tuple[str, str]] = set()
        self._synced = False

    def take(self, event: str, data: Json) -> list[Change]:
        if event == "status":
            return self._update(data)
        if event in ("left", "removed"):
            application, _ = self._revisions.pop((data["namespace"], data["name"]), (None, 0))
            return [Change("left" if event == "left" else "removed", application=application)] if application else []
        if event == "reset":
            self._unconfirmed = set(self._revisions)
        elif event == "synced":
            missing = sorted(self._unconfirmed & self._revisions.keys())
            changes = [Change("left", application=self._revisions.pop(key)[0]) for key in missing]
            if not self._synced:
                changes.append(Change("synced"))
            self._synced = True
            self._unconfirmed = set()
            return changes
        return []

    def _update(self, document: Json) -> list[Change]:
        status = read_status(document)
        key = (status.namespace, status.name)
        application = Application(*key, status.uid)
        self._unconfirmed.discard(key)
        before, revision = self._revisions.get(key, (application, -1))
        if before == application and status.revision <= revision:
            return []
        self._revisions[key] = (application, status.revision)
        replaced = [] if before == application else [Change("removed", application=before)]
        return [*replaced, Change("status", status, application)]


async def _events(response: httpx.Response) -> AsyncGenerator[tuple[str, Json, str | None], None]:
    """Server-sent events as their name, data and id. A heartbeat has only an id."""
    fields: dict[str, str] = {}
    async for line in lines(response):
        if line:
            name, _, value = line.partition(":")
            fields[name] = value.strip()
        else:
            yield fields.get("event", ""), json.loads(fields.get("data") or "{}"), fields.get("id")
            fields = {}
