"""The blocking client: the asynchronous one, run on an event loop in a thread of its own.

The calling thread only waits. So Ctrl-C and signal handlers work as usual, a handler may use the client, and so may a
notebook, whose own thread already runs a loop.
"""

from __future__ import annotations

import asyncio
import functools
import os
import threading
from collections.abc import AsyncGenerator, Callable, Coroutine, Generator
from typing import Any, Concatenate, Generic, ParamSpec, TypeVar

from ._client import AsyncClient
from ._schedules import AsyncSchedules
from ._server import StrPath

P = ParamSpec("P")
T = TypeVar("T")
Wrapped = TypeVar("Wrapped")


@functools.cache
def _loop(process: int) -> asyncio.AbstractEventLoop:
    """One for each process, since a fork has none of its parent's threads."""
    loop = asyncio.new_event_loop()
    threading.Thread(target=loop.run_forever, name=f"stoker-{process}", daemon=True).start()
    return loop


def _run(work: Coroutine[Any, Any, T], loop: asyncio.AbstractEventLoop) -> T:
    future = asyncio.run_coroutine_threadsafe(work, loop)
    try:
        return future.result()
    finally:
        future.cancel()


class _Blocking(Generic[Wrapped]):
    _wrapped: Wrapped


def _call(
    method: Callable[Concatenate[Wrapped, P], Coroutine[Any, Any, T]],
) -> Callable[Concatenate[_Blocking[Wrapped], P], T]:
    @functools.wraps(method)
    def call(self: _Blocking[Wrapped], /, *args: P.args, **kwargs: P.kwargs) -> T:
        return _run(method(self._wrapped, *args, **kwargs), _loop(os.getpid()))

    return call


def _iterate(
    method: Callable[Concatenate[Wrapped, P], AsyncGenerator[T, None]],
) -> Callable[Concatenate[_Blocking[Wrapped], P], Generator[T, None, None]]:
    @functools.wraps(method)
    def iterate(self: _Blocking[Wrapped], /, *args: P.args, **kwargs: P.kwargs) -> Generator[T, None, None]:
        # Once it is dropped, the loop closes this generator, and with it the connection.
        items = method(self._wrapped, *args, **kwargs)
        loop = _loop(os.getpid())

        async def step() -> T:
            return await anext(items)

        while True:
            try:
                item = _run(step(), loop)
            except StopAsyncIteration:
                return
            yield item

    return iterate


class Schedules(_Blocking[AsyncSchedules]):
    """`Client.schedules`. Methods take a schedule as NAME or NAMESPACE/NAME."""

    def __init__(self, wrapped: AsyncSchedules) -> None:
        self._wrapped = wrapped

    apply = _call(AsyncSchedules.apply)
    get = _call(AsyncSchedules.get)
    list = _call(AsyncSchedules.list)
    run = _call(AsyncSchedules.run)
    suspend = _call(AsyncSchedules.suspend)
    resume = _call(AsyncSchedules.resume)
    backfill = _call(AsyncSchedules.backfill)
    cancel_backfill = _call(AsyncSchedules.cancel_backfill)
    delete = _call(AsyncSchedules.delete)


class Client(_Blocking[AsyncClient]):
    """Stoker's API for blocking code, with the arguments and methods of `AsyncClient`."""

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
        self._wrapped = AsyncClient(
            server,
            namespace=namespace,
            token=token,
            token_file=token_file,
            ca=ca,
            retry_for=retry_for,
            resume_for=resume_for,
        )
        self.server = self._wrapped.server
        self.namespace = self._wrapped.namespace
        self.schedules = Schedules(self._wrapped.schedules)

    def __repr__(self) -> str:
        return f"Client({self.server!r}, namespace={self.namespace!r})"

    submit = _call(AsyncClient.submit)
    dry_run = _call(AsyncClient.dry_run)
    status = _call(AsyncClient.status)
    list = _call(AsyncClient.list)
    watch = _iterate(AsyncClient.watch)
    wait = _call(AsyncClient.wait)
    follow = _iterate(AsyncClient.follow)
    logs = _iterate(AsyncClient.logs)
    stop = _call(AsyncClient.stop)
    delete = _call(AsyncClient.delete)
