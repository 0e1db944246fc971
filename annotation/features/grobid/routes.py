"""The routes. Their contract is GROBID's, so they are in docs/api-clients.md, not our schema."""

from importlib.metadata import version
from typing import Any
from urllib.parse import parse_qs

from django.conf import settings
from django.core.files.uploadedfile import UploadedFile
from django.http import HttpResponse, JsonResponse
from django.utils.datastructures import MultiValueDict
from django.utils.translation import gettext as _
from rest_framework import exceptions, parsers
from rest_framework.request import Request
from rest_framework.views import APIView

from annotation.base.consolidating import consolidated
from annotation.base.downloads import AnyAccept
from annotation.base.parsing import MAX_REQUEST_REFERENCES
from annotation.core.accounts.authentication import TokenAuthentication
from annotation.features.grobid import guards, services
from annotation.features.grobid.services import Numbered
from refmine.errors import InputError
from refmine.formats import tei
from refmine.formats.bibtex.writing import entry
from refmine.formats.record import Record

_XML, _BIBTEX, _TEXT = "application/xml", "application/x-bibtex", "text/plain"
_OTHER_FIELDS = 20


class LongFormParser(parsers.FormParser):
    """Each citation is a field, and Django's own parser stops at a thousand."""

    def parse(self, stream: Any, media_type: Any = None, parser_context: Any = None) -> Any:
        body = stream.read(settings.DATA_UPLOAD_MAX_MEMORY_SIZE).decode(errors="replace")
        try:
            limit = MAX_REQUEST_REFERENCES + _OTHER_FIELDS
            return MultiValueDict(parse_qs(body, keep_blank_values=True, max_num_fields=limit))
        except ValueError:
            raise services.too_many() from None


class Route(APIView):
    authentication_classes = [TokenAuthentication]
    permission_classes = [guards.OpenOrToken]
    parser_classes = [LongFormParser, parsers.MultiPartParser]
    content_negotiation_class = AnyAccept
    schema = None

    def handle_exception(self, exc: Exception) -> Any:
        """In plain text, which clients save or print as it is."""
        refusal = super().handle_exception(exc)
        code = "[BAD_INPUT_DATA] " if isinstance(exc, InputError) else ""
        # Clients wait and send again after a 503, but give the file up after a 429.
        status = 503 if isinstance(exc, exceptions.Throttled) else refusal.status_code
        response = _reply(f"{code}{refusal.data['detail']}".encode(errors="replace"), _TEXT, status)
        for name in ("Retry-After", "WWW-Authenticate"):
            if name in refusal:
                response[name] = refusal[name]
        return response


class IsAlive(Route):
    def get(self, request: Request) -> HttpResponse:
        return _reply(b"true", _TEXT)


class Version(Route):
    def get(self, request: Request) -> HttpResponse:
        return JsonResponse({"version": version("refmine"), "revision": "refmine"})


class Process(Route):
    throttle_classes = [guards.PerAddress]

    def post(self, request: Request) -> HttpResponse:
        with guards.slot():
            if not (numbered := self.parse(request)):
                return HttpResponse(status=204)
            if (level := request.POST.get("consolidateCitations")) in ("1", "2", "true"):
                numbers, references = zip(*numbered, strict=True)
                completed = consolidated(references, doi_only=level == "2")
                numbered = list(zip(numbers, completed, strict=True))
            raw = request.POST.get("includeRawCitations") in ("1", "true")
            if request._request.get_preferred_type([_XML, _BIBTEX]) != _BIBTEX:
                return _reply(self.as_tei(numbered, raw), _XML)
            entries = (entry(Record(one), str(n), one.text if raw else "") for n, one in numbered)
            return _reply(b"".join(entries), _BIBTEX)

    put = post

    def parse(self, request: Request) -> Numbered:
        raise NotImplementedError

    def as_tei(self, numbered: Numbered, raw: bool) -> bytes:
        # Clients repeat the field, or list its values in one.
        coordinates = any(
            "biblStruct" in each for each in self.request.POST.getlist("teiCoordinates")
        )
        return b"".join(tei.document(numbered, raw=raw, coordinates=coordinates))


class Citation(Process):
    def parse(self, request: Request) -> Numbered:
        numbered = services.parse_citations(_given(request.data, "citations", str)[:1])
        return [(-1, reference) for _number, reference in numbered]

    def as_tei(self, numbered: Numbered, raw: bool) -> bytes:
        return tei.fragment(numbered[0][1], raw=raw)


class CitationList(Process):
    def parse(self, request: Request) -> Numbered:
        texts = _given(request.data, "citations", str)
        if len(texts) > MAX_REQUEST_REFERENCES:
            raise services.too_many()
        return services.parse_citations(texts)


class References(Process):
    def parse(self, request: Request) -> Numbered:
        upload = _given(request.data, "input", UploadedFile)[0]
        return services.parse_document(upload, upload.name)


def _given(form: Any, name: str, kind: type) -> list[Any]:
    values = form.getlist(name) if isinstance(form, MultiValueDict) else []
    if not values or not all(isinstance(value, kind) for value in values):
        raise exceptions.ParseError(_("The form field “%(name)s” is missing.") % {"name": name})
    return values


def _reply(content: bytes, media_type: str, status: int = 200) -> HttpResponse:
    return HttpResponse(content, f"{media_type}; charset=UTF-8", status)
