"""The CSL types and variables that the editor offers, under their names."""

from typing import Any

from annotation.core.references.corrections import (
    DATE_VARIABLES,
    ET_AL,
    NAME_VARIABLES,
    REFERS_TO,
    TEXT_VARIABLES,
)
from frontend.records import TYPE_NAMES, VARIABLE_LABELS, variable_name

#: On the keys 1 to 9.
_COMMON_TYPES = (
    *("article-journal", "book", "chapter", "thesis", "paper-conference"),
    *("report", "webpage", "article-newspaper", "legislation"),
)
#: Each has a control of its own.
_NOT_LISTED = ("type", ET_AL, REFERS_TO, "language")
_KINDS = {"names": NAME_VARIABLES, "date": DATE_VARIABLES, "text": (*TEXT_VARIABLES, *_NOT_LISTED)}


def described() -> dict[str, Any]:
    """For the scripts."""
    return {
        "types": TYPE_NAMES,
        "variables": {
            name: {"name": variable_name(name), "kind": kind, "label": VARIABLE_LABELS.get(name)}
            for kind, names in _KINDS.items()
            for name in names
        },
    }


def choices() -> dict[str, list[tuple[str, str]]]:
    """For the dialogs."""
    types = {name: str(title) for name, title in TYPE_NAMES.items()}
    return {
        "common_types": [(name, types[name]) for name in _COMMON_TYPES],
        "types": sorted(types.items(), key=lambda pair: pair[1]),
        "name_variables": _listed(*NAME_VARIABLES),
        "other_variables": _listed(*DATE_VARIABLES, *TEXT_VARIABLES),
    }


def _listed(*variables: str) -> list[tuple[str, str]]:
    """By name, with those that have only CSL's last."""
    named = [(each, variable_name(each)) for each in variables if each not in _NOT_LISTED]
    return sorted(named, key=lambda pair: (pair[1][0].islower(), pair[1].casefold()))
