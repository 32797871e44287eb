"""Makes a client of an Airflow connection."""

from __future__ import annotations

from typing import Any

from .. import AsyncClient, Client
from ._compat import BaseHook

_EXTRAS = ("namespace", "token_file", "ca")


class StokerHook(BaseHook):
    """The connection's host is the server, its password the token, and its extra may have `namespace`, `token_file`
    and `ca`. What it leaves out, or all if `conn_id` is None, comes from the STOKER_ variables. Both methods block."""

    def __init__(self, conn_id: str | None = "stoker_default") -> None:
        super().__init__()
        self.conn_id = conn_id

    def get_conn(self) -> Client:
        return Client(**self._arguments())

    def get_async_conn(self) -> AsyncClient:
        return AsyncClient(**self._arguments())

    def _arguments(self) -> dict[str, Any]:
        if self.conn_id is None:
            return {}
        connection = self.get_connection(self.conn_id)
        server = connection.host
        if server:
            scheme, _, address = server.rpartition("://")
            host, slash, path = address.partition("/")
            scheme = scheme or ("https" if "https" in (connection.schema, connection.conn_type) else "http")
            server = f"{scheme}://{host}{f':{connection.port}' if connection.port else ''}{slash}{path}"
        extra = connection.extra_dejson
        for unknown in sorted(extra.keys() - _EXTRAS):
            self.log.warning(
                "The connection %s has the extra %r, which is ignored. Stoker takes %s.",
                self.conn_id,
                unknown,
                ", ".join(_EXTRAS),
            )
        return {
            "server": server,
            "token": connection.password,
            **{name: extra.get(name) for name in _EXTRAS},
        }
