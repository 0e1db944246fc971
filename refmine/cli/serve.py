"""`refmine serve`: the whole platform on one machine."""

import signal
import sys
from typing import Annotated

import typer

from refmine.cli._site import DataDir, require_posix, use_data_folder

app = typer.Typer()

_STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM)


@app.command()
def serve(
    host: Annotated[str, typer.Option(help="The address to listen on.")] = "127.0.0.1",
    port: Annotated[int, typer.Option(min=0, max=65535, help="0 picks a free port.")] = 8000,
    data_dir: DataDir = None,
    demo: Annotated[bool, typer.Option(help="Add a project of invented references.")] = False,
    workers: Annotated[bool, typer.Option(help="Run background jobs here too.")] = True,
    processes: Annotated[
        int,
        typer.Option(
            min=1, max=64, envvar="REFMINE_WEB_PROCESSES", help="Web processes; each uses a core."
        ),
    ] = 2,
    inherited: Annotated[int | None, typer.Option("--listener", hidden=True)] = None,
) -> None:
    """Start the web platform, its API and its workers."""
    require_posix()

    from contextlib import nullcontext

    from django.conf import settings

    from refmine.site import server, startup

    for number in _STOP_SIGNALS:
        signal.signal(number, _stop)
    use_data_folder(data_dir)
    with server.listen(host, port) if inherited is None else server.inherit(inherited) as listener:
        startup.start_django()
        settings.ALLOWED_HOSTS += server.allowed_hosts(host)
        if inherited is not None:
            return server.run(listener)
        startup.migrate()

        from annotation.base.jobs.releases import make_it_the_sites_release

        make_it_the_sites_release()
        if demo:
            from annotation.demo import create_demo

            create_demo()

        from refmine.site.scheduler import doing_chores
        from refmine.site.workers import embedded_workers, supervised, web_process

        children = [web_process(host, listener)] * (processes - 1)
        children += embedded_workers() if workers else []
        with supervised(children), doing_chores() if workers else nullcontext():
            _announce(server.address(host, listener.getsockname()[1]))
            server.run(listener)


def _announce(address: str) -> None:
    from django.conf import settings

    from annotation.core.accounts.services import new_setup_path

    lines = [f"refmine is running at {address}", f"Its data is in {settings.DATA_DIR}"]
    if path := new_setup_path():
        lines += ["", "Create the site admin with this one-time link:", f"  {address}{path}", ""]
    typer.echo("\n".join([*lines, "Press Ctrl+C to stop."]))


def _stop(*_: object) -> None:
    # Stopping takes a few seconds at most; a second signal must not cut it short.
    for number in _STOP_SIGNALS:
        signal.signal(number, signal.SIG_IGN)
    sys.exit(0)
