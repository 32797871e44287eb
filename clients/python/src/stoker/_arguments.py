"""Checks arguments that become text, since `str` would make some text of anything, and run the wrong job."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from collections.abc import Set as AbstractSet
from typing import Any

from ._errors import Invalid


def text(keyword: str, value: object) -> str:
    if value is None or (isinstance(value, Iterable) and not isinstance(value, str)):
        raise wrong_type(keyword, "text, a number or a path", value)
    return str(value)


def ordered_texts(keyword: str, values: object) -> list[str]:
    if not isinstance(values, Iterable) or isinstance(values, str | bytes | Mapping | AbstractSet):
        raise wrong_type(keyword, "a list", values)
    return [text(f"{keyword}[{index}]", value) for index, value in enumerate(values)]


def one_or_more_texts(keyword: str, values: object) -> list[str]:
    if isinstance(values, AbstractSet):
        # The same set must give the same manifest in every process.
        return sorted(ordered_texts(keyword, list(values)))
    if isinstance(values, Iterable) and not isinstance(values, str):
        return ordered_texts(keyword, values)
    return [text(keyword, values)]


def mapping(keyword: str, value: object) -> dict[str, Any]:
    if value is not None and not isinstance(value, Mapping):
        raise wrong_type(keyword, 'a mapping such as {"name": "value"}', value)
    return dict(value or {})


def text_mapping(keyword: str, value: object) -> dict[str, str]:
    return {name: text(f"{keyword}[{name}]", item) for name, item in mapping(keyword, value).items()}


def wrong_type(keyword: str, expected: str, value: object) -> Invalid:
    """It names the type alone, since the value may be a secret."""
    return Invalid.of(keyword, f"expected {expected}, found {'None' if value is None else type(value).__name__}")
