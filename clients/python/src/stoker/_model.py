"""The API's documents. Each reads the fields that it knows, and keeps all of them in `raw`."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any, Literal

Json = Mapping[str, Any]
State = Literal[
    "ACCEPTED", "STARTING", "RUNNING", "RESTARTING", "STOPPING", "SUSPENDED", "SUCCEEDED", "FAILED", "STOPPED"
]


@dataclass(frozen=True)
class Fault:
    """An error or a warning about one field of the input. `line` is in the manifest's text, from 1."""

    field: str
    message: str
    line: int | None = None

    def __str__(self) -> str:
        # A manifest that was made of a mapping or of keywords is all on line 1.
        line = f"line {self.line}" if self.line and self.line > 1 else ""
        return ": ".join(filter(None, (line, self.field, self.message)))


@dataclass(frozen=True)
class Cause:
    """The root cause of a failure. `location` is the user's own file and line, and `hint` the cure."""

    type: str
    message: str
    location: str | None
    hint: str | None
    uncertain: bool


@dataclass(frozen=True)
class Attempt:
    """One run of the driver. It has a `reason` once it has ended."""

    number: int
    reason: str | None
    exit_code: int | None
    cause: Cause | None
    log_tail: str | None = field(repr=False)
    started_at: datetime | None
    finished_at: datetime | None


@dataclass(frozen=True)
class Application:
    """One application. The uid tells it from any other that has, or had, the same name."""

    namespace: str
    name: str
    uid: str

    def __str__(self) -> str:
        return f"{self.namespace}/{self.name}"


@dataclass(frozen=True)
class Status(Application):
    """An application as it was at one moment."""

    state: State
    reason: str | None
    message: str
    attempt: int
    attempts: tuple[Attempt, ...] = field(repr=False)
    labels: Mapping[str, str] = field(repr=False, hash=False)
    warnings: tuple[Fault, ...] = field(repr=False)
    revision: int = field(repr=False)
    removed: bool
    raw: Json = field(repr=False, compare=False)

    @property
    def done(self) -> bool:
        """Whether it is in a final state, or no longer exists."""
        return self.removed or self.state in ("SUCCEEDED", "FAILED", "STOPPED")


@dataclass(frozen=True)
class Submission(Status):
    """The status after a submission. `result` is CREATED, UPDATED, UNCHANGED or REPEATED."""

    result: str


@dataclass(frozen=True)
class DryRun:
    """A manifest that the server would accept. `exists` says that its name is taken."""

    namespace: str
    name: str
    exists: bool
    warnings: tuple[Fault, ...]
    raw: Json = field(repr=False, compare=False)


@dataclass(frozen=True)
class Change:
    """An event of a watch. Only `status` has a status, and `synced` is about no application."""

    kind: Literal["status", "left", "removed", "synced"]
    status: Status | None = None
    application: Application | None = None


@dataclass(frozen=True)
class LogLine:
    """A line of a driver's log, without its line break."""

    attempt: int
    text: str


@dataclass(frozen=True)
class Schedule:
    """A schedule as it was at one moment. Its runs and its backfill are in `raw["status"]`."""

    namespace: str
    name: str
    uid: str
    schedule: str
    time_zone: str
    suspended: bool
    next_run_at: datetime | None
    active_runs: int
    warnings: tuple[Fault, ...] = field(repr=False)
    raw: Json = field(repr=False, compare=False)


def read_faults(items: list[Json]) -> tuple[Fault, ...]:
    return tuple(Fault(item.get("field", ""), item.get("message", ""), item.get("line")) for item in items)


def read_warnings(document: Json) -> tuple[Fault, ...]:
    """Only the answer to a write has each warning's field and line."""
    details = read_faults(document.get("warningDetails", []))
    return details or tuple(Fault("", text) for text in document.get("warnings", []))


def read_status(document: Json) -> Status:
    return Status(
        namespace=document["namespace"],
        name=document["name"],
        uid=document["uid"],
        state=document["state"],
        reason=document.get("reason"),
        message=document.get("message", ""),
        attempt=document.get("attempt", 0),
        attempts=tuple(_read_attempt(attempt) for attempt in document.get("attempts", [])),
        labels=document.get("labels", {}),
        warnings=read_warnings(document),
        revision=document["revision"],
        removed="removedAt" in document,
        raw=document,
    )


def read_schedule(document: Json) -> Schedule:
    status = document["status"]
    return Schedule(
        namespace=document["namespace"],
        name=document["name"],
        uid=document["uid"],
        schedule=status["schedule"],
        time_zone=status["timeZone"],
        suspended=status["suspended"],
        next_run_at=_read_time(status.get("nextRunAt")),
        active_runs=status["activeRuns"],
        warnings=read_warnings(document),
        raw=document,
    )


def _read_attempt(attempt: Json) -> Attempt:
    return Attempt(
        number=attempt["number"],
        reason=attempt.get("reason"),
        exit_code=attempt.get("exitCode"),
        cause=_read_cause(attempt["error"]) if "error" in attempt else None,
        log_tail=attempt.get("logTail"),
        started_at=_read_time(attempt.get("startedAt")),
        finished_at=_read_time(attempt.get("finishedAt")),
    )


def _read_cause(error: Json) -> Cause:
    return Cause(
        type=error.get("type", ""),
        message=error.get("message", ""),
        location=error.get("location"),
        hint=error.get("hint"),
        uncertain=error.get("uncertain", False),
    )


def _read_time(text: str | None) -> datetime | None:
    # Python 3.10 reads neither "Z" nor nanoseconds.
    return datetime.fromisoformat(re.sub(r"(\.\d{6})\d+", r"\1", text).replace("Z", "+00:00")) if text else None
