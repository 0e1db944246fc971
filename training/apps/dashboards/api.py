from typing import Any

from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from annotation.core.projects.access import get_access, not_found
from refmine.styles import guess_style, shipped_guesser
from training.apps.base.access import one_of
from training.apps.base.api_base import TrainingView
from training.apps.dashboards import review, serializers, tables
from training.apps.dashboards.board import Board
from training.apps.dashboards.cell_references import Behind, Filters
from training.apps.datasets.services import visible_datasets
from training.apps.evaluations import access
from training.apps.evaluations import services as evaluations
from training.apps.evaluations.models import Evaluation
from training.apps.registry.access import visible_versions

_CSV = {(200, "text/csv"): OpenApiTypes.STR}


@extend_schema(tags=["dashboards"])
class _View(TrainingView):
    queryset = Evaluation.objects.none()

    def behind(self, evaluation_id: int) -> Any:
        evaluation = access.get_evaluation(self.user, evaluation_id)
        return Behind(evaluation, Filters(**self.valid(serializers.CellSerializer)))


def _download(content: bytes, name: str) -> HttpResponse:
    headers = {"Content-Disposition": f'attachment; filename="{name}.csv"'}
    return HttpResponse(content, "text/csv; charset=utf-8", headers=headers)


class Evaluations(_View):
    serializer_class = serializers.EvaluationSerializer

    @extend_schema(
        parameters=[serializers.EvaluationQuerySerializer],
        responses=serializers.EvaluationSerializer(many=True),
    )
    def get(self, request: Request) -> Response:
        """The evaluations whose model and dataset you may see, newest first."""
        query = self.valid(serializers.EvaluationQuerySerializer)
        wanted = {name.replace("model", "version"): pk for name, pk in query.items()}
        found = access.visible_evaluations(self.user).filter(**wanted).defer("summary")
        return self.listed(found)

    @extend_schema(
        request=serializers.NewEvaluationSerializer,
        responses=dict.fromkeys((200, 202), serializers.RequestedEvaluationSerializer),
    )
    def post(self, request: Request) -> Response:
        """Have a job score a model on a dataset's test split, unless that has been done."""
        given = self.valid(serializers.NewEvaluationSerializer)
        version = one_of(visible_versions(self.user), given["model_id"])
        dataset = one_of(visible_datasets(self.user), given["dataset_id"])
        job = evaluations.request(version, dataset, self.user)
        found = {"evaluation": evaluations.find(version, dataset), "job": job}
        return Response(serializers.RequestedEvaluationSerializer(found).data, 202 if job else 200)


class EvaluationDetail(_View):
    serializer_class = serializers.EvaluationDetailSerializer

    def get(self, request: Request, evaluation_id: int) -> Response:
        """Scores by style, language, field and noise, with confusions and calibration."""
        return self.shown(access.get_evaluation(self.user, evaluation_id))


class References(_View):
    serializer_class = serializers.ScoredReferenceSerializer

    @extend_schema(
        parameters=[serializers.CellSerializer],
        responses=serializers.ScoredReferenceSerializer(many=True),
    )
    def get(self, request: Request, evaluation_id: int) -> Response:
        """The references behind a cell, gold beside predicted, those with errors first."""
        return self.listed(self.behind(evaluation_id))


class ReferencesCsv(_View):
    @extend_schema(parameters=[serializers.CellSerializer], responses=_CSV)
    def get(self, request: Request, evaluation_id: int) -> HttpResponse:
        """All the references behind a cell."""
        content = tables.references_csv(self.behind(evaluation_id))
        return _download(content, f"evaluation-{evaluation_id}-references")


class Review(_View):
    @extend_schema(
        request=serializers.SendToReviewSerializer, responses=serializers.SentToReviewSerializer
    )
    def post(self, request: Request, evaluation_id: int) -> Response:
        """Send test references, with their gold labels, to review in a project that you manage."""
        evaluation = access.get_evaluation(self.user, evaluation_id)
        given = self.valid(serializers.SendToReviewSerializer)
        standing = get_access(self.user, given["project_id"])
        return Response(review.send_to_review(standing, evaluation, given["positions"])._asdict())


class TableCsv(_View):
    @extend_schema(
        parameters=[
            serializers.TableQuerySerializer,
            OpenApiParameter("table", str, "path", enum=list(tables.TABLES)),
        ],
        responses=_CSV,
    )
    def get(self, request: Request, dataset_id: int, table: str) -> HttpResponse:
        """One of the dashboards' tables, for the models scored on a dataset."""
        if table not in tables.TABLES:
            raise not_found()
        query = self.valid(serializers.TableQuerySerializer)
        board = Board.open(self.user, dataset_id, query.get("model", ()), whole=True)
        return _download(tables.table_csv(board, table), f"dataset-{dataset_id}-{table}")


class StyleGuesser(_View):
    serializer_class = serializers.StyleGuesserSerializer

    def get(self, request: Request) -> Response:
        """The families that the style guesser knows, and how often it is right."""
        return self.shown(shipped_guesser())


class StyleGuesserCsv(_View):
    @extend_schema(responses=_CSV)
    def get(self, request: Request) -> HttpResponse:
        """The style guesser's accuracy."""
        return _download(tables.guesser_csv(), "style-guesser")


class StyleGuess(_View):
    @extend_schema(
        request=serializers.ListToGuessSerializer, responses=serializers.StyleGuessSerializer
    )
    def post(self, request: Request) -> Response:
        """Guess the style family of one list of references."""
        texts = self.valid(serializers.ListToGuessSerializer)["references"]
        return Response(serializers.StyleGuessSerializer(guess_style(texts)).data)
