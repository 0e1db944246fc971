"""The guard is tested as a function. Whatever connects does so to the test's own server."""

import itertools
import shutil
import ssl
import subprocess
import time

import pytest

from refmine.net import fetching
from refmine.net.errors import WebError
from refmine.net.fetching import Fetcher, target_of
from refmine.net.guard import is_public, public_addresses
from tests.journals.invented import Site, guard, running


@pytest.mark.parametrize(
    "address",
    [
        *("127.0.0.1", "10.1.2.3", "172.16.0.1", "192.168.1.1", "169.254.0.7", "100.64.0.1"),
        *("0.0.0.0", "224.0.0.1", "255.255.255.255", "192.0.0.9", "198.18.0.1", "::1", "::"),
        *("fe80::1", "fc00::1", "ff02::1", "::ffff:10.0.0.1", "::10.0.0.1", "64:ff9b::a00:1"),
        *("2002:a00:1::", "2001::1", "fec0::1", "2130706433", "localhost", ""),
    ],
)
def test_an_address_that_is_not_public_is_refused(address):
    assert not is_public(address)


def test_a_name_passes_only_if_all_its_addresses_are_public():
    public = ["93.184.216.34", "2606:2800:220:1::1"]
    assert public_addresses("a.test", lambda _: public) == public
    for answer in ([*public, "10.0.0.1"], []):
        with pytest.raises(WebError, match="not a public address"):
            public_addresses("a.test", lambda _, answer=answer: answer)


def test_pages_are_guarded_unless_told_otherwise():
    assert Fetcher().guard is public_addresses


@pytest.mark.parametrize(
    "url",
    [
        "file:///a",
        "ftp://a.test/",
        "http://",
        "http://u:p@a.test/",
        "http://a.test:x/",
        "http://[",
        "//a.test",
    ],
)
def test_only_plain_web_addresses_are_taken(url):
    with pytest.raises(WebError):
        target_of(url)


def test_the_address_that_was_checked_is_the_one_connected_to(site):
    asked = []
    fetcher = Fetcher(lambda host: asked.append(host) or ["127.0.0.1"])
    site.page("/a%C3%B1o%20x", "hola")
    assert fetcher.get(site.named("/año x")).body == b"hola"
    assert (asked, site.hosts) == (["journal.test"], [f"journal.test:{site.server_port}"])


def test_every_redirect_passes_the_guard(site):
    site.page("/inner", "secret")
    site.routes["/go"] = lambda query: (302, {"Location": query["to"]}, b"")
    site.routes["/loop"] = lambda _: (302, {"Location": "/loop"}, b"")
    with pytest.raises(WebError, match="not a public address"):
        Fetcher(guard).get(site.named(f"/go?to={site.url}/inner"))
    assert [path for path, _ in site.requests] == ["/go"]
    assert Fetcher(guard).get(site.named("/go?to=/inner")).body == b"secret"
    with pytest.raises(WebError, match="redirects"):
        Fetcher(guard).get(site.named("/loop"))


def test_an_endless_page_is_cut_at_the_cap(site):
    site.routes["/"] = lambda _: (200, {}, itertools.repeat(b"x" * 4096))
    assert len(Fetcher(guard, max_bytes=10_000).get(site.named("/")).body) == 10_000


def test_a_page_that_drips_is_given_up(site):
    site.routes["/"] = lambda _: (200, {}, (time.sleep(0.02) or b"x" for _ in itertools.count()))
    with pytest.raises(WebError, match="too long"):
        Fetcher(guard, seconds=0.2).get(site.named("/"))


@pytest.mark.skipif(not shutil.which("openssl"), reason="openssl makes the certificate")
def test_the_certificate_must_be_for_the_name_and_not_the_address(tmp_path, monkeypatch):
    pem = tmp_path / "both.pem"
    make = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=journal.test -addext subjectAltName=DNS:journal.test"
    subprocess.run([*make.split(), "-keyout", pem, "-out", pem], check=True, capture_output=True)
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(pem)
    secure, fetcher = Site(), Fetcher(lambda _: ["127.0.0.1"])
    secure.socket = context.wrap_socket(secure.socket, server_side=True)
    secure.page("/", "hola")
    monkeypatch.setattr(fetching, "_tls", lambda: ssl.create_default_context(cafile=pem))
    with running(secure):
        assert fetcher.get(secure.named("/", "https")).body == b"hola"
        with pytest.raises(WebError, match="mismatch"):
            fetcher.get(f"https://other.test:{secure.server_port}/")
