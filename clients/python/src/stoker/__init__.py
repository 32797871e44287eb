"""Runs Spark applications with Stoker.

client = stoker.Client()
job = client.submit(main="job.py", upload=True)
client.wait(job)
"""

from ._blocking import Client, Schedules
from ._client import AsyncClient
from ._errors import (
    Conflict,
    Forbidden,
    Gone,
    Invalid,
    JobFailed,
    JobStopped,
    NotFound,
    Refused,
    StokerError,
    Unauthorized,
    Unavailable,
)
from ._manifest import Manifest
from ._model import Application, Attempt, Cause, Change, DryRun, Fault, LogLine, Schedule, Status, Submission
from ._schedules import AsyncSchedules

__all__ = [
    "Application",
    "AsyncClient",
    "AsyncSchedules",
    "Attempt",
    "Cause",
    "Change",
    "Client",
    "Conflict",
    "DryRun",
    "Fault",
    "Forbidden",
    "Gone",
    "Invalid",
    "JobFailed",
    "JobStopped",
    "LogLine",
    "Manifest",
    "NotFound",
    "Refused",
    "Schedule",
    "Schedules",
    "Status",
    "StokerError",
    "Submission",
    "Unauthorized",
    "Unavailable",
]
