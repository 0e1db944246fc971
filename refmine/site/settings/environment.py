"""Reads the environment, and says which variable is wrong."""

import os

import environ

from refmine.errors import RefmineError

env = environ.Env()
# Compose passes a variable that has no value as a blank.
env.ENVIRON = {name: value for name, value in os.environ.items() if value}


def secret(name: str) -> str:
    """Not through `env`, which takes a leading $ for the name of another variable."""
    return os.environ.get(name, "")


def whole_number(name: str, default: int, least: int = 0) -> int:
    text = os.environ.get(name, "").strip() or str(default)
    if not text.isdecimal() or int(text) < least:
        raise RefmineError(f"{name} must be a whole number, {least} or more, not {text!r}")
    return int(text)


def one_of(name: str, *choices: str, default: str) -> str:
    text = os.environ.get(name, "").strip().lower() or default
    if text not in choices:
        raise RefmineError(f"{name} must be one of {', '.join(choices)}, not {text!r}")
    return text
