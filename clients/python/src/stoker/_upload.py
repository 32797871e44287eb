"""Packs the local files that a manifest names."""

from __future__ import annotations

import base64
import io
import re
import zipfile
from collections.abc import Mapping, Sequence
from pathlib import Path
from urllib.parse import unquote

from ._errors import Invalid
from ._manifest import Manifest, locate
from ._model import Fault

_MAX_FILES = 200
_MAX_ZIP_BYTES = 900 * 1024
_MAX_UNPACKED_BYTES = 32 * 1024 * 1024
_LIMITS = (
    "an upload holds at most 200 files, 900 KiB compressed and 32 MiB unpacked:"
    " put larger ones in the image, on a volume or at a URL such as s3a://"
)


def pack(manifest: Manifest, variables: Mapping[str, str], paths: Sequence[str]) -> tuple[str | None, list[Fault]]:
    """A zip in base64 of the `paths` that the server found in the manifest, if any is here, and the warnings."""
    text = re.sub(r"\$\{([^}]*)\}", lambda match: str(variables.get(match[1], match[0])), manifest.text)
    files: dict[str, Path] = {}
    in_image = []
    for path in paths:
        found = locate(path, manifest.folders)
        if found is None and path.startswith("/"):
            in_image.append(path)
        elif found is None:
            raise Invalid.of("upload", f"there is no file {path} to upload; name a file of the image as local:///path")
        elif not _names(text, path):
            raise Invalid.of("upload", f"the server asks for {path}, which the manifest does not spell out")
        elif not found.is_file():
            raise Invalid.of("upload", f"{path} is not a file: pack a folder as a zip, and name that")
        elif files.setdefault(_name_of(path), found) != found:
            raise _same_name(path)
    for path in in_image:
        if _name_of(path) in files:
            raise _same_name(path)
    warnings = [Fault("upload", f"{path} is not on this machine, so it is looked up in the image") for path in in_image]
    return base64.b64encode(_zip(files)).decode() if files else None, warnings


def _names(text: str, path: str) -> bool:
    """Whether the path is a whole word of the manifest. A server must not be able to ask for any other file."""
    word = rf"""(?:^|[\s"',\[]|(?i:file:(?://(?:localhost)?)?)){re.escape(path)}(?:$|[\s"',\]}}#])"""
    return any(re.search(word, spelling) for spelling in (text, unquote(text), text.replace("\\\\", "\\")))


def _name_of(path: str) -> str:
    return re.split(r"[/\\]", path)[-1]


def _same_name(path: str) -> Invalid:
    return Invalid.of("upload", f"{path} has the name of another file, and Spark puts all into one folder: rename one")


def _zip(files: Mapping[str, Path]) -> bytes:
    if len(files) > _MAX_FILES:
        raise Invalid.of("upload", f"there are {len(files)} files, and {_LIMITS}")
    packed = io.BytesIO()
    room = _MAX_UNPACKED_BYTES
    with zipfile.ZipFile(packed, "w") as archive:
        for name, path in sorted(files.items()):
            try:
                with path.open("rb") as file:
                    content = file.read(room + 1)
            except OSError as error:
                raise Invalid.of("upload", f"cannot read {path}: {error.strerror}") from None
            room -= len(content)
            if room < 0:
                raise Invalid.of("upload", f"with {name} the files have more than 32 MiB, and {_LIMITS}")
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED, compresslevel=9)
    if packed.tell() > _MAX_ZIP_BYTES:
        raise Invalid.of("upload", f"the files have {-(-packed.tell() // 1024)} KiB compressed, and {_LIMITS}")
    return packed.getvalue()
