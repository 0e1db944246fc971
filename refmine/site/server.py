"""The web server of `refmine serve`."""

import errno
import gc
import logging
import os
import socket
import sys
import threading

from django.conf import settings
from django.core.wsgi import get_wsgi_application
from django.db import DatabaseError, connection
from waitress import create_server

from annotation.base.pacing import MOST_DOWNLOADS
from refmine.errors import RefmineError

logger = logging.getLogger(__name__)

_EVERY_ADDRESS = ("0.0.0.0", "::")


def listen(host: str, port: int) -> socket.socket:
    """Take the port first: a busy one is known at once, and early clients wait rather than fail."""
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        return socket.create_server((host, port), family=family, backlog=1024)
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            message = f"port {port} on {host} is already in use. Choose another with --port."
        else:
            cause = (error.strerror or str(error)).partition(" (while")[0]
            message = f"cannot listen on {host}, port {port}. {cause}. Check --host and --port."
        raise RefmineError(message) from error


def inherit(descriptor: int) -> socket.socket:
    """The parent's port, which is given up at once if the parent is killed."""

    def watch() -> None:
        while os.read(0, 1024):
            pass
        os._exit(0)

    threading.Thread(target=watch, daemon=True).start()
    return socket.socket(fileno=descriptor)


def allowed_hosts(host: str) -> list[str]:
    """The names to answer to, beside the configured ones, when listening on this address."""
    if host not in _EVERY_ADDRESS:
        return [_as_in_url(host)]
    # The names that lead to this machine cannot be known unless the admin gives them.
    named = os.environ.get("REFMINE_PUBLIC_URL") or os.environ.get("REFMINE_ALLOWED_HOSTS")
    return [] if named else ["*"]


def address(host: str, port: int) -> str:
    """What to open in a browser."""
    name = "localhost" if host in _EVERY_ADDRESS else _as_in_url(host)
    return settings.PUBLIC_URL or f"http://{name}:{port}"


def run(listener: socket.socket) -> None:
    """Answer requests until the process is interrupted."""
    server = create_server(
        get_wsgi_application(),
        sockets=[listener],
        threads=8 + MOST_DOWNLOADS,
        connection_limit=500,
        asyncore_use_poll=True,
        ident="refmine",
        # Above our own limit, so that most oversized requests get our explanation.
        max_request_body_size=2 * settings.MAX_UPLOAD_SIZE,
        # Django's settings decide whether X-Forwarded-Proto is believed.
        clear_untrusted_proxy_headers=False,
    )
    # A thread that holds a database lock needs the interpreter back after each query, and by
    # default would wait 5 ms for it each time.
    sys.setswitchinterval(0.001)
    threading.Thread(target=_warm_up, daemon=True).start()
    server.run()


def _warm_up() -> None:
    """Load the model before the first person needs it."""
    from annotation.features.parsing.services import parse_texts

    try:
        parse_texts(["Vega, J. (2019). Lectura y escuela rural. Lima: Siglo del Sur."])
    except (RefmineError, DatabaseError) as error:
        logger.error("References cannot be segmented: %s", error)
    finally:
        connection.close()
    # What is loaded by now stays, and walking it would pause every request for 100 ms.
    gc.freeze()


def _as_in_url(host: str) -> str:
    return f"[{host}]" if ":" in host else host
