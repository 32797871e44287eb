"""Reads one attempt's log, and goes on at the right line after a break.

The API has no offset to resume from, and the log that is served after a break may be shorter than the one before it: a
kubelet rotates it, and the copy that Stoker keeps of a long one lacks the middle. So the reader remembers its last lines,
finds them in the log as it is now, and skips that far.
"""

from __future__ import annotations

from collections import deque
from collections.abc import AsyncGenerator, AsyncIterator, Awaitable, Callable

from ._http import Backoff, Http, Interrupted, Query, lines, log

_GAP = "[Stoker left out the middle of this log.]"
_REMEMBERED_LINES = 50
_SILENCE_SECONDS = 600


class Bookmark:
    """How far a log has been read."""

    def __init__(self) -> None:
        self.position = 0
        self._last: deque[str] = deque(maxlen=_REMEMBERED_LINES)

    def advance(self, line: str) -> None:
        self.position += 1
        self._last.append(line)

    async def find(self, text: AsyncIterator[str]) -> int | None:
        """How many lines of `text` have been read; None if it has none of them. Lines only ever move forward."""
        last = list(self._last)
        window: deque[str] = deque(maxlen=_REMEMBERED_LINES)
        found = None
        number = 0
        async for line in text:
            number += 1
            if number > self.position:
                break
            if line == _GAP and _GAP not in last:
                found = number - 1
                window.clear()
                continue
            window.append(line)
            if line == last[-1] and list(window) == last[-len(window) :]:
                found = number
        return found


async def read_log(
    http: Http, path: str, query: Query, *, follow: bool, has_ended: Callable[[], Awaitable[bool]]
) -> AsyncGenerator[str, None]:
    """`has_ended` tells a log that is complete from one that a kubelet or the API server has closed early."""
    backoff = Backoff(http.resume_for if follow else http.retry_for)
    bookmark = Bookmark()
    while True:
        try:
            skip, source = 0, None
            if bookmark.position:
                async with http.stream(path, query, backoff, silence=_SILENCE_SECONDS) as response:
                    source = response.headers.get("Stoker-Log-Source")
                    skip = await bookmark.find(lines(response)) or 0
                if not skip:
                    log.warning("The log broke off, and the server no longer has that place. Lines may be missing.")
            async with http.stream(path, {**query, "follow": follow}, backoff, silence=_SILENCE_SECONDS) as response:
                if skip and response.headers.get("Stoker-Log-Source") != source:
                    raise Interrupted("the pod went while its log was read")
                bookmark.position = skip
                async for line in lines(response):
                    if skip:
                        skip -= 1
                    else:
                        bookmark.advance(line)
                        backoff.reset()
                        yield line
            if not follow or await has_ended():
                return
        except Interrupted as failure:
            await http.endure(failure, backoff)
