from typing import cast
from urllib.parse import quote

from django.contrib.auth.models import User
from django.http.response import HttpResponseBase
from drf_spectacular.utils import OpenApiExample, OpenApiResponse, extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from annotation.base.downloads import FILE_RESPONSES, AnyAccept, download
from annotation.base.segmenting import get_pinned_segmenter, get_segmenter
from annotation.base.validation import validated
from annotation.features.parsing.serializers import (
    ParseQuerySerializer,
    ParseRequestSerializer,
    ParseResponseSerializer,
)
from annotation.features.parsing.services import parse_for_export, parse_texts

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
        format_name = validated(ParseQuerySerializer(data=request.query_params))["format"]
        body = validated(ParseRequestSerializer(data=request.data))
        texts, model, user = body["references"], body.get("model"), cast(User, request.user)
        segmenter = get_pinned_segmenter(user, model) if model else get_segmenter()
        response: HttpResponseBase
        if format_name == "json":
            response = Response({"results": parse_texts(texts, segmenter)})
        else:
            response = download(parse_for_export(texts, segmenter), format_name, columns=())
        response["Refmine-Model"] = quote(segmenter.name, safe="@")
        return response
