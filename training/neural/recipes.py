"""Recipes: TOML files that say what to train, how, and on what. Imports no torch."""

import tomllib
from dataclasses import dataclass, fields, replace
from pathlib import Path
from typing import Any, Literal, TypeVar

from refmine.errors import InputError, RefmineError
from refmine.inputs.decoding import decode
from training.neural.plans import EncoderShape, Plan, make_plan

Settings = TypeVar("Settings")
_KINDS = ("labelled", "linked-books", "records", "journals", "prose")
_SHARES = ("noisy_share", "habits_share", "word_dropout", "locked_dropout")
_OPTIONAL = {"patience": int, "window": int, "bpemb": str, "word2vec": str, "pretrained": str}
_CHOICES = {"kind": _KINDS, "precision": ("mixed", "full")}


@dataclass(frozen=True, kw_only=True)
class Source:
    name: str = ""
    kind: Literal["labelled", "linked-books", "records", "journals", "prose"] = "labelled"
    path: str = ""
    #: How often, on average, an epoch has each reference of a labelled source.
    share: float = 1.0
    #: Leave out references whose labels cannot be right. Off for labels that people checked.
    clean: bool = True
    credit: str = ""
    licence: str = ""


@dataclass(frozen=True, kw_only=True)
class Mix:
    """How many references of each made kind an epoch has, beside the labelled ones."""

    composed: int = 0
    refilled: int = 0
    rendered: int = 0
    prose: int = 0
    noisy_share: float = 0.0
    #: The share that get HTML tags, lose spaces or end with the pages that cite them.
    habits_share: float = 0.0
    #: How many composed references the model keeps, for fine-tuning to practise on.
    rehearsal: int = 0
    #: With a limit, each epoch is a random draw of so many from all that it would have had.
    limit: int = 0


@dataclass(frozen=True)
class Recipe:
    plan: Plan
    sources: tuple[Source, ...]
    mix: Mix = Mix()
    #: Leave out of the model what only a later fine-tuning would need.
    serving_only: bool = False


def read_recipe(path: Path, architecture: str | None = None, preset: str | None = None) -> Recipe:
    """Naming an architecture or preset replaces the recipe's own, with its shape and schedule."""
    try:
        table = _read_table(path)
        if architecture or preset:
            table = {key: table[key] for key in table if key not in ("shape", "schedule")}
        if "same_data_as" in table:
            other = _read_table(
                path.parent / _checked("same_data_as", table.pop("same_data_as"), "")
            )
            table = {key: other[key] for key in ("mix", "source") if key in other} | table
        return _recipe(table, architecture, preset)
    except InputError:
        raise
    except RefmineError as error:
        raise InputError(str(path), None, str(error)) from None


def recipe_table(path: Path, architecture: str) -> dict[str, Any] | None:
    """The other keys of a recipe that names this architecture, or None for any other file."""
    try:
        table = _read_table(path)
    except InputError:
        return None
    return table if table.pop("architecture", None) == architecture else None


def _read_table(path: Path) -> dict[str, Any]:
    try:
        return tomllib.loads(decode(path.read_bytes(), str(path)))
    except OSError as error:
        raise InputError(str(path), None, f"cannot be read: {error.strerror}") from None
    except tomllib.TOMLDecodeError as error:
        raise InputError(str(path), None, str(error)) from None


def _recipe(table: dict[str, Any], architecture: str | None, preset: str | None) -> Recipe:
    own = str(table.pop("architecture", "compact")), str(table.pop("preset", "cpu"))
    plan = make_plan(architecture or own[0], preset or own[1])
    shape = updated(plan.shape, table.pop("shape", {}), "shape")
    schedule = updated(plan.schedule, table.pop("schedule", {}), "schedule")
    mix = updated(Mix(), table.pop("mix", {}), "mix")
    listed = table.pop("source", None)
    if not listed or not isinstance(listed, list):
        raise RefmineError("a recipe needs at least one [[source]]")
    sources = tuple(updated(Source(), source, "source") for source in listed)
    if not all(source.path for source in sources):
        raise RefmineError("every [[source]] needs a path")
    serving_only = _checked("serving_only", table.pop("serving_only", False), False)
    plan = updated(replace(plan, shape=shape, schedule=schedule), table, "recipe")
    return Recipe(plan, sources, mix, serving_only)


def updated(defaults: Settings, table: Any, place: str) -> Settings:
    if not isinstance(table, dict):
        raise RefmineError(f"{place} must be a table")
    known = [field.name for field in fields(defaults)]  # type: ignore[arg-type]
    if unknown := sorted(set(table) - set(known)):
        raise RefmineError(f"{place} has no setting {unknown[0]!r}; it has {', '.join(known)}")
    values = {name: _checked(name, value, getattr(defaults, name)) for name, value in table.items()}
    return replace(defaults, **values)  # type: ignore[type-var]


def _checked(name: str, value: Any, default: Any) -> Any:
    if isinstance(default, EncoderShape):
        return updated(default, value, name)
    if name == "lstm" and isinstance(value, list):
        return tuple(_checked("each of lstm", units, 1) for units in value)
    if name in _CHOICES and value not in _CHOICES[name]:
        raise RefmineError(f"{name} must be one of {', '.join(_CHOICES[name])}, not {value!r}")
    wanted = _OPTIONAL.get(name, type(default))
    if type(value) is not wanted and not (wanted is float and type(value) is int):
        raise RefmineError(
            f"{name} cannot be {value!r}: it takes a value of type {wanted.__name__}"
        )
    lowest = 1 if wanted is int and default and name not in ("seed", "patience") else 0
    if isinstance(value, int | float) and not lowest <= value <= (1 if name in _SHARES else 10**9):
        raise RefmineError(f"{name} cannot be {value!r}: it is out of range")
    return value
