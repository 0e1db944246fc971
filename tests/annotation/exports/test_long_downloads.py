import time
from types import SimpleNamespace

from annotation.base import pacing
from tests.training.gold import articles
from tests.web.projects import add_references


def test_past_the_limit_a_download_is_refused_until_another_ends(team, client_for, monkeypatch):
    monkeypatch.setattr(pacing, "MOST_DOWNLOADS", 1)
    monkeypatch.setattr(pacing, "_downloads", set())
    add_references(team.project, articles(2))
    address, api = f"/projects/{team.project.pk}", team.marta.api
    unread = api.get(f"/api/v1{address}/export")
    refused = api.get(f"/api/v1{address}/export")
    assert (refused.status_code, refused["Retry-After"]) == (429, "30")
    for path in ("export", "works/export", "journals/export"):
        page = client_for(team.marta.user).get(f"{address}/{path}", follow=True)
        assert "Many downloads are under way" in page.text
    parsed = api.post("/api/v1/parse?format=ris", {"references": ["Vega, J. (2019). Aula."]})
    assert parsed.status_code == 200
    assert unread.getvalue().count(b"\n") == 2
    assert api.get(f"/api/v1{address}/export").getvalue().count(b"\n") == 2


def test_a_download_pauses_only_while_other_requests_come(monkeypatch):
    clock = SimpleNamespace(used=0.0, slept=0.0, monotonic=time.monotonic)
    clock.thread_time = lambda: clock.used
    clock.sleep = lambda seconds: setattr(clock, "slept", clock.slept + seconds)
    monkeypatch.setattr(pacing, "time", clock)
    monkeypatch.setattr(pacing, "_answering", set())
    monkeypatch.setattr(pacing, "_downloads", set())

    def share_used(last_request):
        monkeypatch.setattr(pacing, "_last_request", last_request)
        clock.used = clock.slept = 0.0
        with pacing.long_download():
            for _ in pacing.paced(range(1000)):
                clock.used += 0.01
        return clock.used / (clock.used + clock.slept)

    assert share_used(float("-inf")) == 1
    assert 0.08 < share_used(float("inf")) < 0.12
