"""Spread people over the web processes that share a port.

A browser keeps its connection, so whichever process accepted it would serve it for good, however
busy. Here a busy process lets connections go, and leaves new ones to an idle process.
"""

import socket
import time
from typing import Any

from waitress.server import TcpWSGIServer

#: Seconds for which a new connection is left to others, for each request in hand, and at most.
_HESITATION, _LONGEST_HESITATION = 0.003, 0.012


class BalancingServer(TcpWSGIServer):
    def __init__(self, application: Any, listener: socket.socket, **options: Any) -> None:
        facts = (listener.family, listener.type, listener.proto, listener.getsockname())
        super().__init__(application, _sock=listener, bind_socket=False, sockinfo=facts, **options)

    def handle_accept(self) -> None:
        if in_hand := self._requests_in_hand():
            time.sleep(min(in_hand * _HESITATION, _LONGEST_HESITATION))
        super().handle_accept()

    def add_task(self, task: Any) -> None:
        request = task.requests[0]
        # Not for a GET: a page asks for its scripts all at once, and they take no time.
        if not request.error and request.command == "POST" and self._requests_in_hand() > 1:
            request.headers["CONNECTION"] = "close"
        super().add_task(task)

    def _requests_in_hand(self) -> int:
        return sum(bool(channel.requests) for channel in list(self.active_channels.values()))
