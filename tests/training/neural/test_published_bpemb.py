import io
import ssl
import tarfile
import threading
from functools import partial
from http.server import HTTPServer, SimpleHTTPRequestHandler

import pytest
import trustme

from refmine.errors import InputError
from training.neural.published_bpemb import MODEL, VECTORS, fetch_multilingual


@pytest.fixture
def publish(tmp_path, monkeypatch):
    """publish(*members): a TLS server of BPEmb's two files. Only `publish.trust()` vouches for it."""
    monkeypatch.setenv("HOME", str(tmp_path / "home"))
    (served := tmp_path / "served").mkdir()
    (served / MODEL).write_bytes(b"pieces")
    authority, context = trustme.CA(), ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    authority.issue_cert("127.0.0.1").configure_cert(context)
    authority.cert_pem.write_to_path(pem := tmp_path / "authority.pem")
    server = HTTPServer(("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=served))
    server.socket = context.wrap_socket(server.socket, server_side=True)
    threading.Thread(target=server.serve_forever, daemon=True).start()

    def pack(name, kind=tarfile.REGTYPE):
        member = tarfile.TarInfo(name)
        member.type, member.size, member.linkname = kind, 7 * (kind == tarfile.REGTYPE), "other"
        with tarfile.open(served / f"{VECTORS}.tar.gz", "w:gz") as archive:
            archive.addfile(member, io.BytesIO(b"vectors"))
        return f"https://127.0.0.1:{server.server_port}"

    pack.trust = lambda: monkeypatch.setenv("REQUESTS_CA_BUNDLE", str(pem))
    yield pack
    server.shutdown()
    server.server_close()


def test_nothing_is_taken_from_a_server_whose_certificate_is_not_trusted(publish):
    with pytest.raises(InputError, match="CERTIFICATE_VERIFY_FAILED"):
        fetch_multilingual(publish(VECTORS))


def test_no_path_of_the_archive_is_used(publish, tmp_path):
    publish.trust()
    files = fetch_multilingual(publish(f"../../{VECTORS}"))
    assert [file.read_bytes() for file in files] == [b"pieces", b"vectors"]
    assert list(tmp_path.rglob(VECTORS)) == [files[1]]


def test_a_link_is_not_taken_for_the_vectors(publish, tmp_path):
    publish.trust()
    with pytest.raises(InputError, match="has no file"):
        fetch_multilingual(publish(VECTORS, tarfile.SYMTYPE))
    assert not list(tmp_path.rglob(VECTORS))
