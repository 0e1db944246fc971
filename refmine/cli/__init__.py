"""The `refmine` command. Each subcommand is the module of its name, which defines `app`."""

import pkgutil
import sys
from importlib import import_module

import typer

from refmine.cli._output import with_flag
from refmine.errors import RefmineError


def main() -> None:
    try:
        _build_app(sys.argv[1:2])(prog_name="refmine")
    except RefmineError as error:
        typer.echo(f"refmine: {with_flag(error)}", err=True)
        sys.exit(1)


def _build_app(wanted: list[str]) -> typer.Typer:
    """Import only the wanted command, if it exists: start-up time is part of the product."""
    app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)
    app.callback()(_options)
    names = [module.name for module in pkgutil.iter_modules(__path__) if module.name[0] != "_"]
    for name in [name for name in names if name in wanted] or names:
        app.add_typer(import_module(f"{__name__}.{name}").app)
    return app


def _print_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        typer.echo(version("refmine"))
        raise typer.Exit


def _options(
    version: bool = typer.Option(
        False, "--version", callback=_print_version, is_eager=True, help="Print the version."
    ),
) -> None:
    """Find, segment and correct bibliographic references."""
