"""Writing a command's result and its warnings."""

import os
import re
import sys
from collections.abc import Iterable
from pathlib import Path

import typer

from refmine.errors import Problem, RefmineError

# What a shell reports for a program that a closed pipe ended.
_CLOSED_PIPE = 141


def warn(problem: Problem) -> None:
    typer.echo(f"refmine: {with_flag(problem)}", err=True)


def write_out(chunks: Iterable[bytes]) -> None:
    stdout = sys.stdout.buffer
    for chunk in chunks:
        try:
            stdout.write(chunk)
            stdout.flush()
        except OSError as error:
            # Python flushes once more as it exits, and would print that failure.
            os.dup2(os.open(os.devnull, os.O_WRONLY), stdout.fileno())
            if isinstance(error, BrokenPipeError):
                raise typer.Exit(_CLOSED_PIPE) from None
            raise RefmineError(f"cannot write the output: {error.strerror}") from None


def write(chunks: Iterable[bytes], output: Path | None) -> None:
    """A file appears only once it is whole, so it may also be the input."""
    try:
        if output is None or str(output) == "-":
            write_out(chunks)
        elif output.exists() and not output.is_file():
            with output.open("wb") as stream:
                stream.writelines(chunks)
        else:
            _replace(output.resolve(), chunks)
    except BrokenPipeError:
        raise  # Typer ends quietly
    except OSError as error:
        raise RefmineError(f"cannot write {output or 'the output'}: {error.strerror}") from None


def _replace(output: Path, chunks: Iterable[bytes]) -> None:
    partial = output.with_name(f".{output.name}.{os.getpid()}")
    try:
        output.parent.mkdir(parents=True, exist_ok=True)
        with partial.open("wb") as stream:
            stream.writelines(chunks)
        partial.replace(output)
    finally:
        partial.unlink(missing_ok=True)


def with_flag(fault: object) -> str:
    """Its message. The library names no flag, since the site shows its words too."""
    message = str(fault)
    return (
        f"{message} with --column"
        if re.search(r"; choose one of ['\"].*['\"]$", message)
        else message
    )
