"""Letting people who wait for a page come before background work."""

import os
from contextlib import suppress
from pathlib import Path

#: By queue. At 6 a process gets a quarter of another's share, as in docker-compose.yml.
NICENESS = {"cpu": 6, "gpu": 8}


def lower_priority(pid: int, by: int) -> None:
    """For a process that leads a session of its own."""
    niceness = min(os.getpriority(os.PRIO_PROCESS, 0) + by, 19)
    with suppress(OSError):
        os.setpriority(os.PRIO_PROCESS, pid, niceness)
    # Where Linux shares time among sessions first, only the session's own value counts.
    with suppress(OSError):
        Path(f"/proc/{pid}/autogroup").write_text(str(niceness))
