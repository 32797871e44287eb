"""A manifest's text, from a file, a mapping, or keyword arguments like spark-submit's flags."""

from __future__ import annotations

import codecs
import glob
import json
import os
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from typing import Any, TypedDict

from ._arguments import mapping, one_or_more_texts, ordered_texts, wrong_type
from ._errors import Invalid
from ._server import StrPath

MAX_BYTES = 512 * 1024

Paths = StrPath | Sequence[StrPath]
Setting = str | int | float | bool


class JobOptions(TypedDict, total=False):
    """An application without a manifest. None is the same as leaving a keyword out."""

    main: StrPath | None
    main_class: str | None
    args: Sequence[Setting | StrPath] | None
    name: str | None
    image: str | None
    service_account: str | None
    py_files: Paths | None
    files: Paths | None
    jars: Paths | None
    archives: Paths | None
    packages: str | Sequence[str] | None
    driver_cores: int | None
    driver_memory: str | None
    executor_cores: int | None
    executor_memory: str | None
    num_executors: int | None
    conf: Mapping[str, Setting] | None
    labels: Mapping[str, str] | None
    annotations: Mapping[str, str] | None


_SETTINGS = {
    "name": "spark.app.name",
    "image": "spark.kubernetes.container.image",
    "service_account": "spark.kubernetes.authenticate.driver.serviceAccountName",
    "packages": "spark.jars.packages",
    "driver_cores": "spark.driver.cores",
    "driver_memory": "spark.driver.memory",
    "executor_cores": "spark.executor.cores",
    "executor_memory": "spark.executor.memory",
    "num_executors": "spark.executor.instances",
}
_FILE_SETTINGS = {
    "py_files": "spark.submit.pyFiles",
    "files": "spark.files",
    "jars": "spark.jars",
    "archives": "spark.archives",
}
# UTF-32 first, since its little-endian mark starts with that of UTF-16.
_ENCODINGS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


@dataclass(frozen=True)
class Manifest:
    """A manifest's text, and the folders in which its local files are looked for before the current one."""

    text: str = field(repr=False)
    folders: tuple[Path, ...] = ()


ManifestSource = Manifest | StrPath | Mapping[str, Any]


def is_file(source: object) -> bool:
    """A string is a path, unless it has several lines or starts as JSON does."""
    if isinstance(source, str):
        return "\n" not in source and not source.lstrip().startswith("{")
    return isinstance(source, os.PathLike)


def manifest_of(
    source: ManifestSource | None, options: JobOptions, *, upload: bool = False, folders: tuple[Path, ...] = ()
) -> Manifest:
    """`folders` are where a relative path is looked for, before the current folder."""
    for unknown in sorted(options.keys() - JobOptions.__annotations__.keys()):
        raise TypeError(f"unexpected keyword argument {unknown!r}")
    given = {keyword: value for keyword, value in options.items() if value is not None}
    if source is None:
        return Manifest(_to_json(_from_options(given, folders if upload else None)), folders)
    for keyword in given:
        raise Invalid.of(keyword, "cannot be combined with a manifest: set it there, or use a ${PLACEHOLDER}")
    if isinstance(source, Manifest):
        return source
    if isinstance(source, Mapping):
        return Manifest(_to_json(source), folders)
    if isinstance(source, str) and not is_file(source):
        return Manifest(source, folders)
    if not is_file(source):
        raise wrong_type("manifest", "a path, a text or a mapping", source)
    path = locate(source, folders) or Path(source)
    if path.suffix.lower() in (".py", ".jar", ".r"):
        raise Invalid.of("manifest", f"{path} is a program and no manifest: pass it as main")
    return Manifest(_read(path), (path.parent, *folders))


def locate(path: StrPath, folders: tuple[Path, ...]) -> Path | None:
    candidates = (folder / path for folder in (*folders, Path()))
    return next((Path(os.path.abspath(found)) for found in candidates if os.path.exists(found)), None)


def _read(path: Path) -> str:
    try:
        with path.open("rb") as file:
            content = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise Invalid.of("manifest", f"cannot read {path}: {error.strerror}") from None
    if len(content) > MAX_BYTES:
        raise Invalid.of("manifest", f"{path} has more than 512 KiB. If it is the program to run, pass it as main")
    try:
        return content.decode(next((name for bom, name in _ENCODINGS.items() if content.startswith(bom)), "utf-8-sig"))
    except UnicodeDecodeError:
        raise Invalid.of("manifest", f"{path} is not Unicode text: save it as UTF-8") from None


def _to_json(document: Mapping[str, Any]) -> str:
    def plain(value: object) -> object:
        if isinstance(value, Mapping):
            return dict(value)
        if isinstance(value, date):
            return value.isoformat()
        if isinstance(value, os.PathLike):
            return os.fspath(value)
        raise Invalid.of("manifest", f"expected text, numbers, lists and mappings, found a {type(value).__name__}")

    return json.dumps(document, ensure_ascii=False, default=plain)


def _from_options(options: Mapping[str, Any], folders: tuple[Path, ...] | None) -> dict[str, Any]:
    """The manifest that the CLI makes of spark-submit's flags. Patterns are expanded in `folders`, if given."""
    if "main" not in options and "main_class" not in options:
        raise Invalid.of("manifest", "expected a manifest, or the program to run as main or main_class")
    conf = mapping("conf", options.get("conf"))
    for keyword, setting in (_SETTINGS | _FILE_SETTINGS).items():
        if keyword in options:
            items = one_or_more_texts(keyword, options[keyword])
            if keyword in _FILE_SETTINGS and folders is not None:
                items = [path for item in items for path in _expand(item, folders)]
            conf[setting] = ",".join(items)
    spec = {
        "mainApplicationFile": options.get("main"),
        "mainClass": options.get("main_class"),
        "driverArgs": ordered_texts("args", options.get("args", [])),
        "sparkConf": conf,
        "applicationTolerations": {"resourceRetainPolicy": "Always"},
    }
    return {
        "apiVersion": "spark.apache.org/v1",
        "kind": "SparkApplication",
        "metadata": {
            "generateName": name_prefix(conf.get("spark.app.name") or _program_name(options)),
            "labels": mapping("labels", options.get("labels")),
            "annotations": {
                "stoker.dev/operator-defaults": "false",
                **mapping("annotations", options.get("annotations")),
            },
        },
        "spec": {name: value for name, value in spec.items() if value is not None},
    }


def name_prefix(name: object) -> str:
    return (re.sub("[^a-z0-9]+", "-", str(name).lower())[:40].strip("-") or "spark") + "-"


def _program_name(options: Mapping[str, Any]) -> str:
    if "main_class" in options:
        return str(options["main_class"]).rpartition(".")[2]
    return Path(re.split("[?#]", str(options["main"]))[0]).stem


def _expand(pattern: str, folders: tuple[Path, ...]) -> list[str]:
    if ":" in pattern or not re.search(r"[*?\[]", pattern):
        return [pattern]
    matches = (sorted(glob.glob(pattern, root_dir=folder)) for folder in (*folders, Path()))
    return next(filter(None, matches), [pattern])
