"""Forms as people really use them: double clicks, reloads, and lists of more than a page."""

from dataclasses import replace

from playwright.sync_api import expect

from tests.web.browser import sign_in
from tests.web.projects import add_references, book

#: Two sendings, whatever the browser makes of a double click.
SEND_TWICE = """async (button) => {
  await fetch(button.form.action, {method: "POST", body: new FormData(button.form)});
  button.click();
}"""


def test_a_manager_imports_invites_and_acts_on_a_long_list(
    live_server, team, page, run_jobs, check_accessibility
):
    project = f"{live_server.url}/projects/{team.project.pk}"
    add_references(team.project, [replace(book(n, 0.95), language="es") for n in range(60)])
    add_references(team.project, [replace(book(99, 0.95), language="en")])
    sign_in(page, live_server.url, "marta")

    page.goto(f"{project}/references")
    page.select_option("select[name=language]", "es")
    expect(page.get_by_text("60 references match")).to_be_visible()
    page.get_by_text("More", exact=True).click()
    page.get_by_role("link", name="Accept by confidence").click()
    page.get_by_label("Lowest confidence").fill("0.9")
    expect(page.get_by_text("60 references of 90% or more")).to_be_visible()
    check_accessibility(page)
    page.get_by_role("button", name="Accept them").dblclick()
    page.wait_for_url("**/jobs/*")
    run_jobs()
    expect(page.get_by_role("button", name="Return to the queue")).to_be_visible()

    page.goto(f"{project}/references?status=machine")
    page.get_by_label("All 60, on every page").check()
    page.get_by_role("button", name="Return to the queue").click()
    expect(page.locator("#confirm")).to_contain_text("will apply to all 60 references")
    page.get_by_role("button", name="Confirm").click()
    page.wait_for_url("**/jobs/*")
    run_jobs()
    assert team.ana.get("counts")["left"] == 61

    page.goto(f"{project}/documents/add")
    file = {"name": "a.txt", "mimeType": "text/plain", "buffer": book().text.encode()}
    page.set_input_files("[name=files]", file)
    page.get_by_role("button", name="Import", exact=True).evaluate(SEND_TWICE)
    page.wait_for_url(lambda url: not url.endswith("/add"))
    assert team.project.documents.filter(name="a.txt").count() == 1

    page.goto(f"{project}/team")
    page.get_by_role("button", name="Create a link").click()
    expect(page.get_by_text("Copy it now")).to_be_visible()
    page.reload()
    page.get_by_role("button", name="Create a link").click()
    expect(page.get_by_text("Copy it now")).to_be_visible()
    assert team.project.invitations.count() == 2
    page.get_by_title("Language").click()
    page.get_by_role("button", name="Español").click()
    expect(page).to_have_url(f"{project}/team")
    expect(page.get_by_role("link", name="Equipo")).to_be_visible()
