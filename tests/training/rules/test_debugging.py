from tests.training.gold import approve, article, articles
from tests.training.rules.journal import AUTOMATON
from training.apps.rules import debugging
from training.corpus.splits import Split

BOOK = "Soto, L. (2001). Riego en los oasis del norte. Lima: Sur."


def test_a_trial_gives_readings_stops_and_findings_by_line(team):
    text = AUTOMATON + 'x1;s7;NT;omonog;"."\n'
    trial = team.marta.post("rules/automata/trial", text=text, references=[article(0).text, BOOK])
    found = {(each["line"], each["code"], each["subject"]) for each in trial["findings"]}
    assert {(12, "unreachable-state", "x1"), (12, "missing-block", "omonog")} <= found
    read, stopped = trial["samples"]
    assert read["stop"] is None
    assert "[volid]12[/volid]" in read["readings"][0]["tagged"]
    assert (stopped["stop"]["state"], stopped["stop"]["position"]) == ("s4", BOOK.index("Lima"))
    assert stopped["stop"]["expected"] == [{"line": 7, "tag": "sertitle", "delimiter": ","}]


def test_work_ends_when_its_time_is_up(team, monkeypatch):
    approve(team, articles(2))
    for name in ("SAMPLE_SECONDS", "SCORE_SECONDS"):
        monkeypatch.setattr(debugging, name, -1)
    trial = team.marta.post("rules/automata/trial", text=AUTOMATON, references=[BOOK] * 3)
    assert (len(trial["samples"]), trial["left_out"]) == (1, 2)
    score = team.marta.post("rules/automata/score", text=AUTOMATON)
    assert (score["references"], score["approved"]) == (1, 2)


def test_the_score_is_on_approvals_and_shows_no_test_reference(team):
    team.marta.post("rules/automata/score", 400, text=AUTOMATON)
    shown, hidden = articles(1, Split.TRAIN) + articles(1, Split.TEST)
    approve(team, [shown, hidden])
    assert team.marta.post("rules/automata/score", text=AUTOMATON)["f1"] == 1
    score = team.marta.post("rules/automata/score", text=AUTOMATON.replace("pages", "notes"))
    assert (round(score["f1"], 3), score["whole"], score["complete"]) == (0.833, 0, 1)
    assert score["misread"] == [shown.text]


def test_a_refused_save_returns_the_text_as_it_was_typed(team, client_for):
    text = "\n" + AUTOMATON + "</textarea><b>"
    route = f"/projects/{team.project.pk}/rules/automata/new"
    page = client_for(team.marta.user).post(route, {"name": "a", "text": text, "samples": BOOK})
    assert "line 13" in page.text
    assert page.context["form"]["text"].value() == text
    assert "&lt;/textarea&gt;&lt;b&gt;" in page.text and BOOK in page.text


def test_odd_input_is_answered(team, client_for):
    client, root = client_for(team.marta.user), f"/projects/{team.project.pk}/rules/automata"
    nul_delimiter = AUTOMATON + 's4;s5;T;stitle;"&#0;"\n'
    for text in ("", "\0", "{", "x" * 200_001, "\n" * 100_000, nul_delimiter):
        for route in ("trial", "score"):
            assert (
                client.post(f"{root}/{route}", {"text": text, "samples": BOOK}).status_code == 200
            )
    saved = team.marta.post("rules/automata", 201, name="../a\nb@c", text=AUTOMATON)
    assert saved["settings"]["source"] == "..-a-b@c.amd"
    assert team.marta.api.get(f"/api/v1/models/{saved['id']}/archive").status_code == 200


def test_the_example_is_sound_and_reads_an_article(team, client_for):
    page = client_for(team.marta.user).get(f"/projects/{team.project.pk}/rules/automata/new")
    trial = debugging.try_out(page.context["stored"], [article(0).text])
    assert trial.findings == []
    assert trial.samples[0].trace.stop is None
