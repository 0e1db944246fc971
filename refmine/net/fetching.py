"""HTTP within a size and a time, and only from addresses that a guard has passed."""

import socket
import ssl
import threading
import time
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass
from email.message import Message
from functools import cache
from http.client import HTTPConnection, HTTPException
from typing import NamedTuple
from urllib.parse import quote, urljoin, urlsplit

from refmine.errors import worded
from refmine.net.errors import WebError
from refmine.net.guard import Guard, public_addresses

MAX_REDIRECTS = 5

_PORTS = {"http": 80, "https": 443}
_REDIRECTS = (301, 302, 303, 307, 308)
# Uncompressed, so that the cap on what is read is a cap on memory.
_HEADERS = {
    "User-Agent": "refmine (bibliographic journal linking)",
    "Accept": "text/html, application/json, */*;q=0.1",
    "Accept-Encoding": "identity",
    "Connection": "close",
}


class Reply(NamedTuple):
    status: int
    headers: Message
    #: No more than the cap.
    body: bytes


class Target(NamedTuple):
    is_secure: bool
    host: str
    port: int
    path: str


def target_of(url: str) -> Target:
    try:
        parts = urlsplit(url)
        host, port = (parts.hostname or "").encode("idna").decode(), parts.port
        path = quote(parts.path or "/", safe="%/:@!$&'()*+,;=~")
        query = quote(parts.query, safe="%/:?@!$&'()*+,;=~")
    except ValueError:
        host = ""
    if not host.isprintable() or not host or " " in host or parts.scheme not in _PORTS:
        raise WebError(f"{url[:200]!r} is not an http or https address")
    if parts.username is not None:
        raise WebError("an address may not hold a user name or a password")
    path = f"{path}?{query}" if query else path
    return Target(parts.scheme == "https", host, port or _PORTS[parts.scheme], path)


@dataclass(frozen=True)
class Fetcher:
    guard: Guard = public_addresses
    max_bytes: int = 2 * 2**20
    #: For the whole of a fetch, with its redirects.
    seconds: float = 15

    def get(self, url: str) -> Reply:
        deadline = time.monotonic() + self.seconds
        for _ in range(MAX_REDIRECTS + 1):
            target = target_of(url)
            with _explained(target, deadline):
                reply = self._request(target, deadline)
                if reply.status not in _REDIRECTS or not reply.headers["Location"]:
                    return reply
                url = urljoin(url, reply.headers["Location"])
        raise WebError(f"there were over {MAX_REDIRECTS} redirects")

    def post(self, url: str, body: bytes, headers: Mapping[str, str]) -> Reply:
        """A redirect is given back, not followed: the body is for this address alone."""
        target, deadline = target_of(url), time.monotonic() + self.seconds
        with _explained(target, deadline):
            return self._request(target, deadline, body, headers)

    def _request(
        self,
        target: Target,
        deadline: float,
        sent: bytes | None = None,
        headers: Mapping[str, str] = _HEADERS,
    ) -> Reply:
        plain = _connect(self.guard(target.host), target.port, deadline)
        with plain, _cut_off(plain, deadline), closing(HTTPConnection(*target[1:3])) as connection:
            connection.default_port = _PORTS["https" if target.is_secure else "http"]
            # Given a socket, it never resolves the name again, so the answer cannot change.
            connection.sock = (
                _tls().wrap_socket(plain, server_hostname=target.host)
                if target.is_secure
                else plain
            )
            method = "GET" if sent is None else "POST"
            connection.request(method, target.path, sent, {**_HEADERS, **headers})
            with connection.getresponse() as response:
                body = b"" if response.status in _REDIRECTS else response.read(self.max_bytes)
        if time.monotonic() >= deadline:
            raise TimeoutError
        return Reply(response.status, response.headers, body)


@contextmanager
def _explained(target: Target, deadline: float) -> Iterator[None]:
    try:
        yield
    except (OSError, HTTPException, ValueError) as error:
        is_late = time.monotonic() >= deadline or isinstance(error, TimeoutError)
        cause = worded("it took too long") if is_late else str(error)[:200] or worded("no reply")
        raise WebError(
            worded("%(host)s did not answer: %(cause)s", host=target.host, cause=cause)
        ) from None


def _connect(addresses: list[str], port: int, deadline: float) -> socket.socket:
    failure: OSError = TimeoutError()
    for tried, address in enumerate(addresses):
        if (left := deadline - time.monotonic()) <= 0:
            break
        try:
            connected = socket.create_connection((address, port), left / (len(addresses) - tried))
        except OSError as error:
            failure = error
        else:
            connected.settimeout(left)
            return connected
    raise failure


@contextmanager
def _cut_off(connected: socket.socket, deadline: float) -> Iterator[None]:
    """A socket's time-out starts again with each byte, so a server could drip them for ever."""

    def shut() -> None:
        with suppress(OSError):
            twin.shutdown(socket.SHUT_RDWR)

    with connected.dup() as twin:
        timer = threading.Timer(deadline - time.monotonic(), shut)
        timer.daemon = True
        timer.start()
        try:
            yield
        finally:
            timer.cancel()
            timer.join()


@cache
def _tls() -> ssl.SSLContext:
    return ssl.create_default_context()
