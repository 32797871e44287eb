"""Sends a manifest of any kind."""

from __future__ import annotations

import asyncio
import json
from collections.abc import Mapping
from dataclasses import asdict

from ._arguments import text_mapping
from ._errors import Gone, StokerError
from ._http import Http, log
from ._manifest import Manifest
from ._model import Fault, Json, read_warnings
from ._upload import pack


async def send(
    http: Http,
    kind: str,
    manifest: Manifest,
    *,
    namespace: str | None,
    variables: Mapping[str, str] | None,
    upload: bool = False,
    replace: bool = False,
    dry_run: bool = False,
    idempotency_key: str | None = None,
    request_id: str | None = None,
) -> Json:
    """The server's answer, with the client's own warnings added."""
    variables = text_mapping("variables", variables)
    query: dict[str, str | bool] = {f"var.{name}": value for name, value in variables.items()}
    query["namespace"] = namespace or http.namespace
    body = manifest.text.encode()
    own: list[Fault] = []
    if upload:
        # The server's reader knows every field of every format that can name a file.
        reading = await http.write("POST", f"/{kind}", {**query, "dryRun": True}, body)
        if "paths" not in reading:
            raise StokerError("This release of Stoker does not tell which files a manifest names. Upgrade the server.")
        archive, own = await asyncio.to_thread(pack, manifest, variables, reading["paths"])
        if archive:
            query["upload"] = True
            body = json.dumps({"manifest": manifest.text, "upload": archive}, ensure_ascii=False).encode()
    if dry_run:
        query["dryRun"] = True
    answer = await http.write(
        "PUT" if replace else "POST", f"/{kind}", query, body, request_id=request_id, idempotency_key=idempotency_key
    )
    warnings = [*own, *read_warnings(answer)]
    if not dry_run:
        for warning in warnings:
            log.warning("%s/%s: %s", answer["namespace"], answer["name"], Fault(warning.field, warning.message))
        require_object(answer)
    return {**answer, "warningDetails": [asdict(warning) for warning in warnings]}


def require_object(answer: Json) -> Json:
    if "uid" not in answer:
        namespace, name = answer["namespace"], answer["name"]
        raise Gone(f"The request has taken effect, and {namespace}/{name} has been removed since.", namespace, name)
    return answer
