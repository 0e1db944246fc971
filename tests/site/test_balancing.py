import socket
import threading
from contextlib import ExitStack, closing
from http.client import HTTPConnection

import pytest
from waitress import wasyncore

from refmine.site.balancing import BalancingServer
from tests.web.processes import wait_for


@pytest.fixture
def process():
    """A server, a way to send it a request, and the event for which `/slow` waits."""
    release = threading.Event()

    def application(environ, start_response):
        if environ["PATH_INFO"] == "/slow":
            release.wait(60)
        start_response("200 OK", [("Content-Length", "2")])
        return [b"ok"]

    def send(method, path):
        connection = stack.enter_context(closing(HTTPConnection(*listener.getsockname())))
        connection.request(method, path)
        return connection

    with ExitStack() as stack:
        listener = stack.enter_context(socket.create_server(("127.0.0.1", 0)))
        server = BalancingServer(application, listener)
        (thread := threading.Thread(target=server.run, daemon=True)).start()
        yield server, send, release
        release.set()
        server.task_dispatcher.shutdown()
        server.trigger.pull_trigger(lambda: wasyncore.close_all(server._map))
        thread.join()


def test_only_a_busy_process_lets_a_connection_go_and_only_after_a_post(process):
    server, send, release = process
    slow = send("POST", "/slow")
    wait_for(lambda: any(each.requests for each in list(server.active_channels.values())))
    post, get = (send(method, "/").getresponse() for method in ("POST", "GET"))
    assert (post.will_close, post.read(), get.will_close) == (True, b"ok", False)
    release.set()
    assert not slow.getresponse().will_close


def test_what_is_not_http_is_still_refused_in_words(process):
    server, _send, _release = process
    with socket.create_connection(server.socket.getsockname(), timeout=60) as client:
        client.sendall(b"\x16\x03 nonsense\r\n\r\n")
        assert b" 400 " in client.recv(100)
