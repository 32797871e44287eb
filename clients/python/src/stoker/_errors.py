"""What can go wrong. Each error keeps its constructor's arguments in `args`, so that it can be pickled."""

from __future__ import annotations

from ._model import Fault, Status


class StokerError(Exception):
    """The base of this package's errors."""

    def __str__(self) -> str:
        return str(self.args[0])


class Refused(StokerError):
    """A request was refused, and nothing was done. `code` is the HTTP status, or None if it was never sent."""

    def __init__(
        self, message: str, code: int | None = None, faults: tuple[Fault, ...] = (), warnings: tuple[Fault, ...] = ()
    ) -> None:
        super().__init__(message, code, faults, warnings)
        self.code = code
        self.faults = faults
        self.warnings = warnings


class Invalid(Refused):
    """A manifest, a file or an argument is wrong. `faults` has each field, message and line."""

    @classmethod
    def of(cls, field: str, message: str) -> Invalid:
        fault = Fault(field, message)
        return cls(str(fault), faults=(fault,))


class Unauthorized(Refused):
    """The token is missing or invalid."""


class Forbidden(Refused):
    """The caller lacks a right, or Stoker does not serve the namespace."""


class NotFound(Refused):
    """There is no such application, schedule or log."""


class Conflict(Refused):
    """The name is taken by another spec, or the object's state forbids the request."""


class Unavailable(StokerError):
    """The server gave no decision in time. A write that may count all the same has its `request_id`."""

    def __init__(self, message: str, request_id: str | None = None) -> None:
        super().__init__(message, request_id)
        self.request_id = request_id


class Gone(StokerError):
    """A request took effect earlier, and the object that it was about has been removed since."""

    def __init__(self, message: str, namespace: str, name: str) -> None:
        super().__init__(message, namespace, name)
        self.namespace = namespace
        self.name = name


class JobFailed(StokerError):
    """An application ended without success. `exit_code`, `cause` and `log_tail` are those of its last attempt."""

    def __init__(self, status: Status) -> None:
        super().__init__(status)
        last = status.attempts[-1] if status.attempts else None
        self.status = status
        self.reason = status.reason
        self.exit_code = last.exit_code if last else None
        self.cause = last.cause if last else None
        self.log_tail = last.log_tail if last else None

    def __str__(self) -> str:
        status = self.status
        outcome = "was removed" if status.removed and status.state != "FAILED" else status.state
        text = f"{status} {outcome}{f' ({self.reason})' if self.reason else ''}: {status.message}"
        if self.cause and self.cause.hint and self.cause.hint not in text:
            text += f"\n{self.cause.hint}"
        if self.log_tail and (self.cause is None or self.cause.uncertain):
            text += f"\nLast log lines:\n{self.log_tail.rstrip()}"
        return text


class JobStopped(JobFailed):
    """An application was stopped or removed before it finished."""
