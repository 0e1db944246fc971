"""From three uploaded documents to a report, whose figures are worked out here from the truth."""

import csv
from collections import Counter
from statistics import median

from playwright.sync_api import expect

from tests.web.browser import sign_in

#: Surname, year, title, the journal in full and abbreviated, volume, pages and DOI.
WORKS = {
    "a": ("Paz", 2016, "Redes de riego y poder local en la sierra norte", "Cuadernos de Hidrología Andina", "Cuad Hidrol Andin", 12, "45-67", ""),
    "b": ("Paz", 2004, "El reparto del agua entre comunidades vecinas", "Cuadernos de Hidrología Andina", "Cuad Hidrol Andin", 3, "101-119", ""),
    "c": ("Vega", 2019, "Lectura y escuela rural en el altiplano", "Revista de Educación Comparada", "Rev Educ Comp", 40, "7-29", "10.1000/lectura40"),
    "d": ("Mora", 1998, "Mercados campesinos y precios del maíz", "Revista de Economía Agraria", "Rev Econ Agrar", 21, "210-233", ""),
}  # fmt: skip
#: Each document's year, and what it cites.
DOCUMENTS = {"uno.txt": (2020, "abc"), "dos.txt": (2022, "acd"), "tres.txt": (2021, "ab")}


def written(name):
    """The second is in Vancouver's style, and the third has a slip in each title."""
    for key in DOCUMENTS[name][1]:
        who, year, title, journal, short, volume, pages, doi = WORKS[key]
        title = title.replace("re", "er", 1) if name == "tres.txt" else title
        line = f"{who}, C. ({year}). {title}. {journal}, {volume}(2), {pages}."
        if name == "dos.txt":
            line = f"{who} C. {title}. {short}. {year};{volume}(2):{pages}."
        yield f"{line} https://doi.org/{doi}" if doi else line


def percent(part, whole):
    return f"{round(100 * part / whole, 1):g}%"


def test_three_documents_become_a_report(live_server, team, page, run_jobs, check_accessibility, tmp_path):  # fmt: skip
    sign_in(page, live_server.url, "marta")
    base = f"{live_server.url}/projects/{team.project.pk}"
    page.goto(f"{base}/documents/add")
    files = [
        {"name": name, "mimeType": "text/plain", "buffer": "\n".join(written(name)).encode()}
        for name in DOCUMENTS
    ]
    page.set_input_files("[name=files]", files)
    with page.expect_navigation():
        page.locator("form:has([name=files]) button.primary").click()
    run_jobs()
    for name, (year, _) in DOCUMENTS.items():
        team.project.documents.filter(name=name).update(year=year)
    page.get_by_role("link", name="Works").click()
    page.get_by_role("button", name="Group references by work").click()
    expect(page.get_by_text("Waiting")).to_be_visible()
    run_jobs()

    cited = [(year, key) for year, keys in DOCUMENTS.values() for key in keys]
    ages = [year - WORKS[key][1] for year, key in cited]
    recent = sum(age <= 5 for age in ages)
    with_doi = percent(sum(bool(WORKS[key][7]) for _, key in cited), len(cited))
    figures = [len(DOCUMENTS), len(cited), len(WORKS), f"{median(ages):g}", percent(recent, len(ages)), with_doi]  # fmt: skip
    expect(page.locator("#summary dd")).to_have_text(list(map(str, figures)))
    counts = Counter(key for _, key in cited)
    expect(page.locator("#works tbody td:last-child")).to_have_text([str(n) for _, n in counts.most_common()])  # fmt: skip
    with page.expect_download() as download:
        page.get_by_role("link", name="CSV: Most cited journals").click()
    rows = list(csv.DictReader(download.value.path().read_text("utf-8-sig").splitlines()))
    journals = Counter(WORKS[key][3] for _, key in cited).most_common()
    assert [int(row["References"]) for row in rows] == [count for _, count in journals]
    assert rows[0]["Journal"] == journals[0][0]
    check_accessibility(page)

    with page.expect_download() as download:
        page.get_by_role("link", name="HTML").click()
    download.value.save_as(tmp_path / "report.html")
    page.locator("#summary dd a").nth(4).click()
    expect(page.get_by_role("heading", name=f"{recent} references")).to_be_visible()

    page.go_back()
    page.locator("#works td a").first.click()
    check_accessibility(page)
    first, second = team.project.entries.filter(text__contains="2016").order_by("place")[:2]
    team.rita.save(first, "approve", record={"issue": "3"})
    page.goto(f"{base}/references/{second.pk}")
    page.get_by_role("button", name="Use it here").click()
    expect(page.get_by_role("button", name="Use it here")).to_be_hidden()
    assert team.marta.open(second)["record"]["csl"]["issue"] == "3"

    page.goto((tmp_path / "report.html").as_uri())
    expect(page.locator("#summary dd")).to_have_text(list(map(str, figures)))
    page.locator("#summary dd a").nth(4).click()
    expect(page.locator("dialog li")).to_have_count(recent)


def test_a_reviewer_settles_a_doubtful_match(live_server, matched, page, check_accessibility):
    sign_in(page, live_server.url, "rita")
    page.goto(f"{live_server.url}/projects/{matched.project.pk}/works/matches")
    check_accessibility(page)
    page.get_by_role("button", name="It is this one").first.click()
    expect(page.get_by_text("No reference is in this list")).to_be_visible()
    page.get_by_role("button", name="Undo").click()
    expect(page.get_by_role("button", name="It is this one")).to_have_count(2)
    page.get_by_role("link", name="With disagreements").click()
    expect(page.get_by_text("This work has been retracted.")).to_have_count(3)
