"""Corrections become a better model, in Chromium and with a real worker."""

import re

from playwright.sync_api import expect

from tests.web.browser import sign_in
from tests.web.processes import wait_for
from tests.web.projects import Member, labelled, make_project, values
from training.corpus.splits import Split, split_of

TOPICS = ("agua", "ciudad", "puerto", "escuela", "trabajo", "frontera", "memoria", "mercado")
NAMES = ("Quispe, R", "Salas, P", "Mamani, T", "Rojas, L", "Huanca, M")
SLOW = {"timeout": 300_000}


def catalogued(number):
    """An archive's house style, whose shelf mark no model could know for an identifier."""
    title = "Sobre {}, {} y {}".format(*(TOPICS[number // 8**place % 8] for place in range(3)))
    author, year, mark = (
        NAMES[number % 5],
        str(1950 + number % 70),
        f"{10 + number % 37}-{50 + number % 41}",
    )
    text = f"{author}. ({year}). {title}. Revista Andina, {mark}."
    return labelled(
        text,
        author=author,
        year=year,
        title=title,
        container_title="Revista Andina",
        identifier=mark,
    )


def of_side(side, count):
    return [each for each in map(catalogued, range(512)) if split_of(each) == side][:count]


def test_upload_correct_approve_retrain_compare_promote_parse_and_roll_back(
    live_server, start_worker, page, ana, api_for, check_accessibility
):
    start_worker()
    project = make_project(ana)
    manager, base = Member(ana, api_for(ana), project), f"{live_server.url}/projects/{project.pk}"
    *taught, unseen = of_side(Split.TRAIN, 13)
    gold = {each.text: each for each in [*taught, *of_side(Split.TEST, 20)]}

    def click(name, role="button"):
        page.get_by_role(role, name=name).first.click(**SLOW)

    def marks(**pin):
        reply = manager.api.post("/api/v1/parse", {"references": [unseen.text], **pin}).json()
        return values(reply["results"][0]).get("identifier")

    sign_in(page, live_server.url, "ana")
    page.goto(f"{base}/documents/add")
    content = "\n".join([*gold, unseen.text]).encode()
    page.set_input_files(
        "[name=files]", {"name": "archivo.txt", "mimeType": "text/plain", "buffer": content}
    )
    click("Import")
    expect(page.get_by_text("33 references")).to_be_visible(**SLOW)
    first, *others, untouched = manager.get("references")["results"]
    assert marks() is None

    # One is corrected and approved in the editor, and the rest through the calls that it makes.
    page.goto(f"{base}/references/{first['id']}")
    page.locator("mark[data-label=page], [data-label=page].span").first.click()
    page.get_by_role("button", name="Identifier", exact=True).click()
    click("Accept")
    wait_for(lambda: manager.open(first["id"])["status"] == "annotated")
    page.goto(f"{base}/review")
    click("Approve")
    wait_for(lambda: manager.open(first["id"])["status"] == "approved")
    assert values(manager.open(first["id"]))["identifier"] == taught[0].value("identifier")
    for each in others:
        manager.save(each["id"], "approve", spans=gold[each["text"]].to_dict()["spans"])

    page.goto(f"{base}/model")
    check_accessibility(page)
    click("Retrain")
    expect(page.get_by_text(re.compile("Epoch 1: loss"))).to_be_visible(**SLOW)
    expect(page.get_by_role("group", name="F1")).to_be_visible()
    expect(page.locator("[data-verdict]")).to_have_text("Better", **SLOW)
    check_accessibility(page)
    click("See the comparison", "link")
    check_accessibility(page)
    click("Promote")

    in_use = page.locator("#in-use .model-name")
    expect(in_use).to_contain_text("revista-andina #")
    click("Segment them again")
    expect(page.get_by_text("1 reference", exact=True)).to_be_visible(**SLOW)
    relabelled = manager.open(untouched["id"])
    name = relabelled["model"]
    assert name.startswith("revista-andina@")
    assert values(relabelled)["identifier"] == marks(model=name) == unseen.value("identifier")

    page.goto(f"{base}/model")
    click("Roll back to")
    expect(in_use).to_contain_text("Compact BiLSTM · refmine #")
    expect(page.get_by_role("button", name="Segment them again")).to_be_visible()
