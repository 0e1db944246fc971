import os
import subprocess
from pathlib import Path

from refmine.site.priority import lower_priority


def test_a_worker_and_its_session_give_way_to_the_web():
    expected = min(os.getpriority(os.PRIO_PROCESS, 0) + 6, 19)
    with subprocess.Popen(["cat"], stdin=subprocess.PIPE, start_new_session=True) as worker:
        lower_priority(worker.pid, 6)
        assert os.getpriority(os.PRIO_PROCESS, worker.pid) == expected
        session = Path(f"/proc/{worker.pid}/autogroup")
        assert not session.exists() or session.read_text().split()[-1] == str(expected)
