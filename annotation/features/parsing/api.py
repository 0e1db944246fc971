from dataclasses import asdict, replace
from typing import cast
from urllib.parse import quote

from django.contrib.auth.models import User
from django.http.response import HttpResponseBase
from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiExample, OpenApiResponse, extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from annotation.base.doubts import worded
from annotation.base.downloads import FILE_RESPONSES, AnyAccept, download
from annotation.base.export_options import options_of
from annotation.base.parsing import TooLarge
from annotation.base.segmenting import get_pinned_segmenter, get_segmenter
from annotation.base.validation import validated, validated_quickly
from annotation.features.parsing.serializers import (
    ParseQuerySerializer,
    ParseRequestSerializer,
    ParseResponseSerializer,
    ParseTextRequestSerializer,
    ParseTextResponseSerializer,
)
from annotation.features.parsing.services import (
    MAX_PASTED_REFERENCES,
    TooManyError,
    parse_for_export,
    parse_pasted,
    parse_texts,
)
from frontend.causes import translated
from refmine.reading import Split

_EXAMPLE = {"references": ["Vega, J. (2019). Lectura y escuela rural. Lima: Siglo del Sur."]}


class Parse(APIView):
    content_negotiation_class = AnyAccept

    @extend_schema(
        operation_id="parse",
        request=ParseRequestSerializer,
        parameters=[ParseQuerySerializer],
        responses={
            (200, "application/json"): ParseResponseSerializer,
            **FILE_RESPONSES,
            400: OpenApiResponse(description="The body is not an object with a list of strings."),
            401: OpenApiResponse(description="The token is missing or not valid."),
            413: OpenApiResponse(description="Too many references, or too large a body."),
        },
        examples=[OpenApiExample("A book", _EXAMPLE, request_only=True)],
    )
    def post(self, request: Request) -> HttpResponseBase:
        """Segment references and build their records. Nothing is stored.

        There is one result for each reference, in order. A reference that cannot be parsed has
        an `error`, and the others are not affected. `format` asks for a file instead. The
        reply's `Refmine-Model` header names the model that was used.
        """
        query = validated_quickly(ParseQuerySerializer, request.query_params)
        body = validated(ParseRequestSerializer(data=request.data))
        texts, model, user = body["references"], body.get("model"), cast(User, request.user)
        segmenter = get_pinned_segmenter(user, model) if model else get_segmenter()
        response: HttpResponseBase
        if query["format"] == "json":
            response = Response({"results": parse_texts(texts, segmenter)})
        else:
            options = replace(options_of(query, user), columns=())
            parsed = parse_for_export(texts, segmenter)
            response = download(parsed, query["format"], "", options, may_be_long=False)
        response["Refmine-Model"] = quote(segmenter.name, safe="@")
        return response


class ParseText(APIView):
    @extend_schema(
        operation_id="parse_text",
        request=ParseTextRequestSerializer,
        responses={
            200: ParseTextResponseSerializer,
            400: OpenApiResponse(description="The body has no text."),
            401: OpenApiResponse(description="The token is missing or not valid."),
            413: OpenApiResponse(description="Too many references, or too large a body."),
        },
        examples=[OpenApiExample("A list", {"text": _EXAMPLE["references"][0]}, request_only=True)],
    )
    def post(self, request: Request) -> Response:
        """Find the references in a text and parse them. Nothing is stored.

        `warnings` says what a person should check, and `problems` which entries were skipped.
        """
        text = validated(ParseTextRequestSerializer(data=request.data))["text"]
        try:
            pasted = parse_pasted(text, Split.AUTO)
        except TooManyError:
            message = _("A request may hold up to %(limit)s references.")
            raise TooLarge(message % {"limit": MAX_PASTED_REFERENCES}) from None
        problems = (asdict(one) | {"cause": translated(one.cause)} for one in pasted.skipped)
        return Response(
            {
                "results": [reference.to_dict() for reference in pasted.references],
                "warnings": [worded(doubt) for doubt in pasted.doubts],
                "problems": list(problems),
            }
        )
