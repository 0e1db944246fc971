"""An invented catalogue in Latindex's layout, and a web server for the tests to start."""

import io
import json
import threading
from contextlib import contextmanager
from functools import cache
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit

from stdnum.issn import calc_check_digit

from refmine.journals import Index, Linker, Publication, read_catalogue


def issn(number):
    digits = f"{9000000 + number * 1013}"
    return f"{digits[:4]}-{digits[4:]}{calc_check_digit(digits)}"


HEADER = "folio_u;tit_propio;nombre_edi;catalogada;nombre_largo;issn_e;issn_imp;Año de inicio"
LATINDEX = f"""{HEADER}
1;Revista de Saúde Costeira (Online),Revista de Saúde Costeira;;1;Brasil;{issn(1)};{issn(2)};1990
2;Tinkuna;;0;Ecuador;;{issn(3)};2010
3;Huellas del Sur (Quito);;0;Ecuador;;{issn(4)};
4;Huellas del Sur (Lima);Universidad del Rímac;0;Perú;;{issn(5)};2015
5;Cuadernos de Hidrología Andina;;0;Chile;;{issn(6)};
6;Cuadernos de Hidrología Andina (En línea);;1;Chile;{issn(7)};;
7;Ayllu. Revista de Estudios Comunales;;0;Bolivia;;{issn(8)};
8;Agua, Suelo y Paisaje;;0;México;;{issn(9)};
9;Annals of Hepatic Surgery;;0;México;;{issn(10)};
10;The Scalpel (Ed. española);;0;España;;{issn(11)};
11;Boletín;;0;Cuba;;;
12;Boletín de Minas = Mining Bulletin;;0;Chile;;;
"""


def read(text, source="catalogue.csv", report=None):
    def refuse(problem):
        raise AssertionError(problem)

    return read_catalogue(io.BytesIO(text.encode()), source, report or refuse)


@cache
def linker():
    return Linker(Index(read(LATINDEX)))


def link(journal="", **fields):
    return linker().link(Publication(journal, **fields))


def id_of(found):
    return found.journal and found.journal.id


class Site(ThreadingHTTPServer):
    """`routes` maps a path to a function of the query, which gives (status, headers, body)."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.routes, self.requests, self.hosts = {}, [], []
        self.url = f"http://127.0.0.1:{self.server_port}"

    def named(self, path, scheme="http"):
        """An address that only `guard` resolves."""
        return f"{scheme}://journal.test:{self.server_port}{path}"

    def page(self, path, html):
        self.routes[path] = lambda _: (200, {"Content-Type": "text/html"}, html.encode())
        return self.named(path)

    def handle_error(self, request, client_address):
        """Clients hang up on purpose."""


def guard(host):
    """Lets the test's server pass for a public site, and nothing else."""
    from refmine.net.guard import public_addresses

    return ["127.0.0.1"] if host == "journal.test" else public_addresses(host, lambda _: [host])


def as_json(value, status=200, **headers):
    return status, headers, json.dumps(value).encode()


@contextmanager
def running(site):
    threading.Thread(target=site.serve_forever, args=(0.005,), daemon=True).start()
    with site:
        try:
            yield site
        finally:
            site.shutdown()


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        parts = urlsplit(self.path)
        query = dict(parse_qsl(parts.query))
        self.server.requests.append((parts.path, query))
        self.server.hosts.append(self.headers["Host"])
        route = self.server.routes.get(parts.path, lambda _: (404, {}, b"Resource not found."))
        status, headers, body = route(query)
        self.send_response(status)
        for name, value in headers.items():
            self.send_header(name, value)
        self.end_headers()
        for chunk in [body] if isinstance(body, bytes) else body:
            self.wfile.write(chunk)

    def log_message(self, *_):
        pass
