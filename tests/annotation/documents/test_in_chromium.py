from playwright.sync_api import expect

from tests.documents.exports import EXPORTS
from tests.documents.test_tables import TWO_COLUMNS
from tests.web.browser import sign_in


def test_a_folder_with_an_export_and_a_doubtful_table_is_imported(
    live_server, start_worker, new_page, team, check_accessibility, tmp_path
):
    (folder := tmp_path / "chosen").mkdir()
    (folder / "scopus.csv").write_text(EXPORTS["scopus.csv"][0])
    (folder / "lista.csv").write_text(TWO_COLUMNS)
    start_worker()
    page = new_page()
    sign_in(page, live_server.url, team.marta.user.username)
    page.goto(f"{live_server.url}/projects/{team.project.pk}/documents/add")
    page.get_by_label("Or a folder").set_input_files(folder)
    page.get_by_role("button", name="Import").click()
    expect(page.get_by_role("link", name="Ríos del sur")).to_be_visible(timeout=120_000)
    page.get_by_role("link", name="Choose the column").click(timeout=60_000)
    page.get_by_label("Después").check()
    check_accessibility(page)
    page.get_by_role("button", name="Import this column").click()
    expect(page.get_by_text("4 references")).to_be_visible(timeout=60_000)
