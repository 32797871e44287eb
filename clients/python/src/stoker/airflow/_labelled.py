"""Gives a manifest a generated name and more labels.

It edits YAML's nodes and not loaded values, so that the server reads each scalar as it was written: 3.10 stays 3.10.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

import yaml

from .. import Fault, Invalid, Manifest


def labelled(manifest: Manifest, labels: Mapping[str, str]) -> Manifest:
    documents = _compose(manifest.text)
    applications = [node for node in documents if _text(_child(node, "kind")) == "SparkApplication"]
    if len(applications) != 1:
        raise Invalid.of(
            "kind",
            "expected a SparkApplication, which can have labels."
            " `stoker convert --to kubeflow` makes one of a watsonx.data payload",
        )
    metadata = _own_mapping(applications[0], "metadata")
    # A fixed name would be shared by all runs of the DAG, and by all indexes of a mapped task.
    if name := _text(_child(metadata, "name")):
        _put(metadata, "generateName", _scalar(f"{name}-"))
        _put(metadata, "name", None)
    own_labels = _own_mapping(metadata, "labels")
    for key, value in labels.items():
        _put(own_labels, key, _scalar(str(value)))
    return replace(manifest, text=yaml.serialize_all(documents, allow_unicode=True))


def _compose(text: str) -> list[yaml.Node]:
    if text.lstrip().startswith("{"):
        # JSON may be indented with tabs, and YAML may not.
        text = text.replace("\t", " ")
    try:
        return list(yaml.compose_all(text, yaml.SafeLoader))
    except yaml.YAMLError as error:
        # The error's own text quotes the line, which may hold a secret.
        mark = getattr(error, "problem_mark", None)
        problem = getattr(error, "problem", "it has a control character")
        fault = Fault("manifest", f"is not valid YAML: {problem}", mark.line + 1 if mark else None)
        raise Invalid(str(fault), faults=(fault,)) from None


def _child(node: yaml.Node, key: str) -> yaml.Node | None:
    pairs = node.value if isinstance(node, yaml.MappingNode) else []
    return next((value for name, value in reversed(pairs) if name.value == key), None)


def _text(node: yaml.Node | None) -> str | None:
    return str(node.value) if isinstance(node, yaml.ScalarNode) and not node.tag.endswith(":null") else None


def _scalar(text: str) -> yaml.Node:
    return yaml.ScalarNode("tag:yaml.org,2002:str", text, style='"')


def _put(mapping: yaml.Node, key: str, value: yaml.Node | None) -> None:
    others = [pair for pair in mapping.value if pair[0].value != key]
    mapping.value = others if value is None else [(_scalar(key), value), *others]


def _own_mapping(parent: yaml.Node, key: str) -> yaml.Node:
    """A copy of the mapping at the key, so that an edit does not reach its aliases."""
    found = _child(parent, key)
    copy = yaml.MappingNode("tag:yaml.org,2002:map", list(found.value) if isinstance(found, yaml.MappingNode) else [])
    _put(parent, key, copy)
    return copy
