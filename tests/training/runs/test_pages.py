"""The admin's pages, in Chromium."""

from playwright.sync_api import expect

from refmine.formats import jsonl
from tests.segmenters.variants import blind_to, zipped
from tests.training.gold import articles
from tests.web.browser import sign_in
from training.corpus.splits import Split


def test_an_admin_brings_a_corpus_and_a_model_compares_and_launches_runs(
    live_server, page, site_admin, run_jobs, check_accessibility
):
    def click(name, role="button"):
        page.get_by_role(role, name=name, exact=True).first.click()

    def says(text):
        expect(page.get_by_text(text).first).to_be_visible()
        check_accessibility(page)

    def send(name, content, button):
        page.set_input_files(
            "[name=file]", {"name": name, "mimeType": "text/plain", "buffer": content}
        )
        click(button)

    sign_in(page, live_server.url, "root")
    page.goto(f"{live_server.url}/models/datasets/new/corpus")
    send(
        "<b>oro.jsonl",
        b"".join(jsonl.write(articles(20, Split.TEST) + articles(9, Split.TRAIN))),
        "Make the dataset",
    )
    page.wait_for_url("**/models/datasets/*")
    run_jobs()
    says("Some of its references")
    expect(page.get_by_role("heading", level=1)).to_have_text("<b>oro.jsonl")

    click("Train on it", "link")
    page.get_by_label("CRF", exact=True).check()
    says("Choose several to compare them")
    click("Start training")
    click("Cancel all")
    says("Cancelled")

    page.goto(f"{live_server.url}/models/upload")
    send("m.zip", b"junk", "Upload")
    says("m.zip: not a zip archive")
    send("m.zip", zipped(blind_to()), "Upload")
    says("Promote it")
    page.get_by_label("Test on").select_option(label="<b>oro.jsonl")
    click("Compare")
    page.wait_for_url("**/comparisons/*")
    run_jobs()
    says("Worse overall")
    click("Promote anyway")
    click("Confirm")
    says("is now in use")
    expect(page.locator("#in-use .model-name")).to_contain_text("no-year #")
