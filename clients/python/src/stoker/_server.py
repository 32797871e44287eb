"""Where the gateway is, and how to sign in to it."""

from __future__ import annotations

import os
import re
import ssl
from collections.abc import Callable
from pathlib import Path

import httpx

from ._errors import Invalid

StrPath = str | os.PathLike[str]

_SANDBOX = "http://127.0.0.1:8080"


class Server:
    """The arguments of a client, completed from the environment variables that the CLI reads."""

    def __init__(
        self, address: str | None, token: str | Callable[[], str] | None, token_file: StrPath | None, ca: StrPath | None
    ) -> None:
        if token and token_file:
            raise Invalid.of("token_file", "give either token or token_file")
        address = address or os.environ.get("STOKER_SERVER")
        url = _parse(address or _SANDBOX)
        self.named = bool(address)
        # The HTTP API's manual gives its address with this path.
        self.url = str(url).rstrip("/").removesuffix("/api/v1")
        self.local = re.fullmatch(r"localhost|127(\.\d+){3}|::1", url.host) is not None
        self.tls = _trust(ca or os.environ.get("STOKER_CA") or None, url)
        self._token = token or os.environ.get("STOKER_TOKEN")
        self._token_file = token_file

    def authorization(self) -> dict[str, str]:
        """The header for one request. A token file is read each time, since the kubelet replaces it."""
        if self._token_file:
            try:
                token = Path(self._token_file).read_text(encoding="latin-1")
            except OSError as error:
                # The path is not quoted: it may be a token that was passed by mistake.
                raise Invalid.of("token_file", f"cannot be read: {error.strerror}") from None
        elif self._token:
            token = self._token() if callable(self._token) else self._token
        else:
            return {}
        # Checked here, because the HTTP library's own complaint would quote the header.
        if not re.fullmatch(r"[!-~]+", token.strip()):
            raise Invalid.of("token", 'expected one word of plain characters, without "Bearer"')
        return {"Authorization": f"Bearer {token.strip()}"}


def _parse(address: str) -> httpx.URL:
    wrong = Invalid.of("server", "expected an address such as https://stoker.example.com, without user or query")
    try:
        url = httpx.URL(address.strip() if "://" in address else f"http://{address.strip()}")
    except httpx.InvalidURL:
        raise wrong from None
    if url.scheme not in ("http", "https") or not url.host or (url.port or 0) > 65535 or re.search("[@?#]", address):
        raise wrong
    return url


def _trust(ca: StrPath | None, url: httpx.URL) -> ssl.SSLContext:
    if url.scheme == "http" and ca is None:
        # Loading the system's authorities is slow, and plain HTTP needs none.
        return ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    try:
        return ssl.create_default_context(cafile=ca)
    except OSError as error:
        raise Invalid.of("ca", f"expected a PEM file of certificates at {ca}: {error.strerror}") from None
