"""Schedules, which start an application at set times."""

from __future__ import annotations

import builtins
from collections.abc import Mapping
from datetime import date

from ._errors import StokerError
from ._http import Backoff, Http, Query
from ._manifest import ManifestSource, manifest_of
from ._model import Application, Json, Schedule, read_schedule
from ._submit import require_object, send


class AsyncSchedules:
    """`AsyncClient.schedules`. Methods take a schedule as NAME or NAMESPACE/NAME."""

    def __init__(self, http: Http) -> None:
        self._http = http

    async def apply(
        self, manifest: ManifestSource, *, namespace: str | None = None, variables: Mapping[str, str] | None = None
    ) -> Schedule:
        """Creates a schedule from a ScheduledSparkApplication, or replaces its spec."""
        text = manifest_of(manifest, {})
        return read_schedule(
            await send(self._http, "schedules", text, namespace=namespace, variables=variables, replace=True)
        )

    async def get(self, name: str) -> Schedule:
        return read_schedule(await self._http.get(self._http.path("schedules", name)))

    async def list(self, *, namespace: str | None = None, all_namespaces: bool = False) -> builtins.list[Schedule]:
        query = {"namespace": None if all_namespaces else namespace or self._http.namespace}
        return [read_schedule(item) for item in await self._http.items("/schedules", query, None)]

    async def run(self, name: str) -> Application:
        """Starts a run now, and returns once its application exists."""
        schedule = await self._act(name, "run")
        # The answer to a repeated request shows the schedule as it is now, perhaps with later ticks.
        started = next((run["name"] for run in schedule["status"]["runs"] if run["cause"] == "MANUAL"), None)
        backoff = Backoff(self._http.retry_for)
        while True:
            for run in schedule["status"]["runs"]:
                if run["name"] == started and "uid" in run:
                    return Application(schedule["namespace"], run["name"], run["uid"])
                if run["name"] == started and run["state"] == "FAILED":
                    raise StokerError(f"The run {started} of {name} was refused: {run.get('message')}")
            if started is None or not await backoff.pause():
                raise StokerError(f"The request was taken, but the schedule {name} shows no application for it yet.")
            schedule = (await self.get(name)).raw

    async def suspend(self, name: str) -> Schedule:
        """Starts no runs for ticks until it is resumed. Active runs go on."""
        return read_schedule(await self._act(name, "suspend"))

    async def resume(self, name: str) -> Schedule:
        return read_schedule(await self._act(name, "resume"))

    async def backfill(
        self, name: str, start: str | date, end: str | date, *, parallel: int = 1, again: bool = False
    ) -> Schedule:
        """Has the server run each tick from `start` to `end`. A date or a naive time is in the schedule's zone."""
        first, last = (time if isinstance(time, str) else time.isoformat() for time in (start, end))
        query: Query = {"from": first, "to": last, "parallel": parallel, "again": again}
        return read_schedule(await self._act(name, "backfill", query))

    async def cancel_backfill(self, name: str) -> Schedule:
        return read_schedule(await self._act(name, "cancel-backfill"))

    async def delete(self, name: str) -> None:
        """Removes it with its runs, also active ones."""
        await self._http.write("DELETE", self._http.path("schedules", name))

    async def _act(self, name: str, action: str, query: Query | None = None) -> Json:
        return require_object(await self._http.write("POST", f"{self._http.path('schedules', name)}/{action}", query))
