"""The site with the real programs that stand beside it: nginx, PgBouncer, a TLS broker and mail."""

import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import uuid
from contextlib import closing, contextmanager
from pathlib import Path

import pytest
import requests
import trustme
from aiosmtpd.controller import Controller
from aiosmtpd.handlers import Message

from tests.deployment.client import ADD_PEOPLE, Client
from tests.web.browser import sign_in
from tests.web.people import PASSWORD
from tests.web.processes import ROOT, run_refmine, site_environment, stop, wait_for
from tests.web.servers import Redis, free_port, is_listening, program

LINES = [f"Vega, J. ({1500 + n}). Lectura rural {n}. Aula, 14(3), 153-160." for n in range(400)]


@pytest.fixture
def certificate(tmp_path):
    """The files of an authority, and of its certificate for 127.0.0.1 with the key."""
    authority = trustme.CA()
    authority.cert_pem.write_to_path(tmp_path / "authority.pem")
    issued = authority.issue_cert("127.0.0.1")
    issued.private_key_and_cert_chain_pem.write_to_path(tmp_path / "server.pem")
    return str(tmp_path / "authority.pem"), str(tmp_path / "server.pem")


@contextmanager
def running(port, *command, **options):
    process = subprocess.Popen(command, **options)
    try:
        wait_for(lambda: process.poll() is not None or is_listening(port))
        assert process.poll() is None
        yield
    finally:
        stop(process)


def admin_of(server):
    return server.manage("shell", "-v0", "-c", ADD_PEOPLE.format(annotators=0))


def test_the_manuals_nginx_block_passes_large_uploads_and_streamed_exports(
    serve, tmp_path, certificate
):
    authority, key = certificate
    port, site_port = free_port(), free_port()
    url = f"https://127.0.0.1:{port}"
    server = serve(f"--port={site_port}", REFMINE_PUBLIC_URL=url)
    block = re.search(r"```nginx\n(.*?)```", (ROOT / "docs/deploying.md").read_text(), re.S)[1]
    block = block.replace("443", f"127.0.0.1:{port}").replace(":8000", f":{site_port}")
    block = re.sub(r"/etc/ssl/\S+pem", key, block)
    folders = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    paths = "".join(f"{name}_temp_path {name};" for name in folders)
    top = "daemon off; master_process off; pid pid; events {}"
    (tmp_path / "nginx.conf").write_text(f"{top} http {{ access_log off; {paths} {block} }}")

    def ask(method, path, **options):
        reply = requests.request(
            method, f"{url}/api/v1/{path}", headers=headers, verify=authority, **options
        )
        assert reply.ok, reply.text
        return reply

    headers = {"Authorization": f"Token {admin_of(server)}"}
    with running(port, program("nginx"), "-e", "stderr", "-p", tmp_path, "-c", "nginx.conf"):
        project = ask("POST", "projects", json={"name": "Aula"}).json()["id"]
        padded = "\n".join(line + " " * 4000 for line in LINES).encode()
        assert len(padded) > 1.5 * 2**20
        upload = {"files": {"file": ("lista.txt", padded)}, "data": {"split": "lines"}}
        job = ask("POST", f"projects/{project}/documents", **upload).json()["job_id"]
        wait_for(lambda: ask("GET", f"jobs/{job}").json()["finished_at"], pause=0.3)
        export = ask("GET", f"projects/{project}/export?format=jsonl")
        assert export.headers["Transfer-Encoding"] == "chunked"
        assert [json.loads(line)["text"] for line in export.text.splitlines()] == LINES
        assert "Secure" in requests.get(f"{url}/login", verify=authority).headers["Set-Cookie"]


def test_a_site_works_through_pgbouncer_that_forgets_each_session(
    serve, postgres, tmp_path, request
):
    direct, port = postgres.new_database(), free_port()
    folder = Path(tempfile.mkdtemp(prefix="refmine-pgbouncer-"))
    request.addfinalizer(lambda: shutil.rmtree(folder))
    folder.chmod(0o755)
    (folder / "users").write_text('"refmine" "for-tests"')
    (folder / "pgbouncer.ini").write_text(
        f"[databases]\n* = host=127.0.0.1 port={postgres.port}\n"
        f"[pgbouncer]\nlisten_addr = 127.0.0.1\nlisten_port = {port}\nunix_socket_dir =\n"
        "auth_type = scram-sha-256\nauth_file = users\npool_mode = transaction\n"
        # Whatever relies on its session then fails every time, and not by chance.
        "server_reset_query_always = 1\n"
    )
    # It refuses to run as root.
    as_user = {"user": "nobody", "extra_groups": []} if os.geteuid() == 0 else {}
    pooled = direct.replace(f":{postgres.port}/", f":{port}/")
    with running(port, program("pgbouncer"), "-q", "pgbouncer.ini", cwd=folder, **as_user):
        server = serve(DATABASE_URL=pooled)
        admin = Client(server.url, admin_of(server))
        project = admin.new_project()
        assert admin.finished(admin.import_lines(project, LINES[:5]))["status"] == "succeeded"
        for reference in admin.post(f"{project}/queue/next", count=2)["results"]:
            ticket = {"version": reference["version"], "save_id": uuid.uuid4().hex}
            admin.post(f"{project}/references/{reference['id']}/save", action="accept", **ticket)
        assert admin.get(f"{project}/counts")["left"] == 3
        assert admin.send("GET", f"{project}/export?format=csv").count(b"Lectura rural 4") >= 1
        backup = run_refmine(server.data_dir, "backup", tmp_path / "site.zip", DATABASE_URL=pooled)
        assert backup.returncode == 0, backup.stderr
        server.stop()


def test_a_tls_broker_is_used_only_with_a_certificate_that_is_trusted(tmp_path, certificate):
    authority, key = certificate
    port = free_port()
    files = ("--tls-cert-file", key, "--tls-key-file", key, "--tls-auth-clients", "no")
    check = "from annotation.operations.probes import broker_state; print(broker_state())"

    def state(address):
        arguments = ("manage", "shell", "-v0", "-c", check)
        return run_refmine(tmp_path / "data", *arguments, CELERY_BROKER_URL=f"rediss://{address}")

    with closing(Redis("--save", "", "--tls-port", str(port), *files)):
        refused = state(f"127.0.0.1:{port}/0")
        assert (refused.stdout, "certificate verify failed" in refused.stderr) == (
            "unreachable\n",
            True,
        )
        assert state(f"localhost:{port}/0?ssl_ca_certs={authority}").stdout == "unreachable\n"
        assert state(f"127.0.0.1:{port}/0?ssl_ca_certs={authority}").stdout == "ok\n"


class Mailbox(Message):
    def __init__(self):
        super().__init__()
        self.messages = []

    def handle_message(self, message):
        self.messages.append(message)


def test_a_forgotten_password_is_reset_by_a_link_in_real_mail(serve, page, request):
    port, mailbox = free_port(), Mailbox()
    mail = Controller(mailbox, hostname="127.0.0.1", port=free_port(), ready_timeout=60)
    mail.start()
    request.addfinalizer(mail.stop)
    url = f"http://127.0.0.1:{port}"
    server = serve(
        f"--port={port}", REFMINE_PUBLIC_URL=url, EMAIL_URL=f"smtp://127.0.0.1:{mail.port}"
    )
    server.manage(
        "shell", "-c", "User.objects.create_superuser('lia', 'lia@sur.example', 'olvidada')"
    )
    page.goto(f"{url}/login")
    page.get_by_role("link", name="password").click()
    page.fill("[name=email]", "lia@sur.example")
    with page.expect_navigation():
        page.keyboard.press("Enter")
    (message,) = wait_for(lambda: mailbox.messages)
    assert (message["To"], message["From"]) == ("lia@sur.example", "refmine@127.0.0.1")
    page.goto(re.search(rf"{url}\S+", message.get_payload(decode=True).decode())[0])
    for field in page.locator("main [type=password]").all():
        field.fill(PASSWORD)
    with page.expect_navigation():
        page.keyboard.press("Enter")
    page.context.clear_cookies()
    sign_in(page, url, "lia")


@pytest.mark.parametrize("command", ["serve", "backup x", "restore x", "manage check"])
def test_on_windows_the_site_says_where_to_run_it(command, tmp_path):
    script = (
        f"import sys, refmine.cli, refmine.cli.{command.split()[0]}; "
        "sys.modules['fcntl'] = None; "
        "refmine.cli._site.sys = type(sys)('sys'); refmine.cli._site.sys.platform = 'win32'; "
        "refmine.cli.main()"
    )
    arguments = [sys.executable, "-c", script, *command.split()]
    ended = subprocess.run(
        arguments, env=site_environment(tmp_path), capture_output=True, text=True
    )
    assert (ended.returncode, "WSL" in ended.stderr, "Traceback" in ended.stderr) == (
        1,
        True,
        False,
    )
