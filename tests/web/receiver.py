"""A receiver of webhooks, on a free port of the loopback address."""

import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from standardwebhooks import Webhook


class Receiver:
    def __init__(self):
        self.requests, self.status = [], 204
        #: Cleared, it keeps every sender waiting for its reply.
        self.answering = threading.Event()
        self.answering.set()
        receiver = self

        class Handler(BaseHTTPRequestHandler):
            def do_POST(self):
                body = self.rfile.read(int(self.headers["Content-Length"]))
                receiver.requests.append((body, dict(self.headers)))
                receiver.answering.wait(60)
                self.send_response(receiver.status)
                self.send_header("Location", "/elsewhere")
                self.end_headers()

            def log_message(self, *_):
                pass

        # Bound but not yet listening: the port stays ours while connections to it are refused.
        self._server = ThreadingHTTPServer(("127.0.0.1", 0), Handler, bind_and_activate=False)
        self._server.server_bind()
        self._is_up = False
        self.host = f"127.0.0.1:{self._server.server_port}"
        self.url = f"http://{self.host}/events"

    def start(self):
        self._server.server_activate()
        threading.Thread(target=self._server.serve_forever, args=[0.05], daemon=True).start()
        self._is_up = True
        return self

    def close(self):
        self.answering.set()
        if self._is_up:
            self._server.shutdown()
        self._server.server_close()

    def events(self, secret):
        """What has arrived, once its signature is verified."""
        return [Webhook(secret).verify(body, headers) for body, headers in self.requests]


@pytest.fixture
def new_receiver():
    """new_receiver(): one that is down until it is started."""
    made = []
    yield lambda: made.append(Receiver()) or made[-1]
    for receiver in made:
        receiver.close()
