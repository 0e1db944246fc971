"""On SQLite, a process answers saves and leases one at a time.

Side by side, the thread that holds the one write lock waits for the interpreter after every query
while the others poll for that lock, so a busy site would get less done the busier it became.
"""

import threading
from typing import Any

from django.db import connection
from django.http import HttpRequest
from django.http.response import HttpResponseBase

from annotation.core.projects.api_base import ProjectView

_turn = threading.Lock()


class InTurn(ProjectView):
    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        if connection.vendor != "sqlite":
            return super().dispatch(request, *args, **kwargs)
        with _turn:
            return super().dispatch(request, *args, **kwargs)
