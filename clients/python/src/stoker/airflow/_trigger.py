"""Follows a deferred task's job in the triggerer."""

from __future__ import annotations

import asyncio
import re
from collections.abc import AsyncIterator
from contextlib import aclosing
from dataclasses import asdict
from typing import Any

from airflow.triggers.base import BaseTrigger, TriggerEvent
from asgiref.sync import sync_to_async

from .. import Application, AsyncClient, LogLine, Status
from ._compat import is_deferred
from ._hook import StokerHook


def describe(item: Status | LogLine) -> str:
    """A line for the task's log."""
    if isinstance(item, LogLine):
        return re.sub(r"\x1b\[[0-9;]*m", "", item.text)
    return f"{item} is {item.state}: {item.message}"


class StokerTrigger(BaseTrigger):
    """Fires when the application has ended. Airflow stores its arguments, so they name the connection and hold no token."""

    def __init__(self, conn_id: str | None, namespace: str, name: str, uid: str, get_logs: bool = True) -> None:
        super().__init__()  # type: ignore[no-untyped-call]
        self.conn_id = conn_id
        self.application = Application(namespace, name, uid)
        self.get_logs = get_logs

    def serialize(self) -> tuple[str, dict[str, Any]]:
        arguments = {"conn_id": self.conn_id, **asdict(self.application), "get_logs": self.get_logs}
        return "stoker.airflow.StokerTrigger", arguments

    async def run(self) -> AsyncIterator[TriggerEvent]:
        try:
            client = await self._client()
            async with aclosing(client.follow(self.application, logs=self.get_logs, check=False)) as items:
                async for item in items:
                    self.log.info("%s", describe(item))
        except asyncio.CancelledError:
            # Releases without on_kill cancel a trigger alike when its task is ended and when the triggerer is.
            if not hasattr(BaseTrigger, "on_kill") and not await sync_to_async(is_deferred)(self.task_instance):
                await self.on_kill()
            raise
        yield TriggerEvent(asdict(self.application))  # type: ignore[no-untyped-call]

    async def on_kill(self) -> None:
        await (await self._client()).stop(self.application)
        self.log.info("Stopped %s, since its task no longer waits for it", self.application)

    async def _client(self) -> AsyncClient:
        return await sync_to_async(StokerHook(self.conn_id).get_async_conn)()
