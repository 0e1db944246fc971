from drf_spectacular.utils import extend_schema
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from annotation.core.projects.api_base import ProjectView
from annotation.core.projects.job_serializers import JobSerializer
from annotation.core.projects.models import Role
from training.apps.base.access import one_of
from training.apps.registry.models import Kind, Version
from training.apps.registry_pages.listing import described
from training.apps.registry_pages.serializers import VersionSerializer
from training.apps.rules import debugging, serializers, services


@extend_schema(tags=["rules"])
class _RulesView(ProjectView):
    read_role = Role.MANAGER
    pagination_class = None

    def added(self, version: Version) -> Response:
        return Response(VersionSerializer(described(self.access.user, [version])[0]).data, 201)


class Helpers(_RulesView):
    serializer_class = serializers.HelpersSerializer

    def get(self, request: Request, project_id: int) -> Response:
        """The automaton and the base whose readings join the model's in the editor."""
        helpers = services.helpers_of(self.access.project)
        return Response({f"{name}_id": each and each.pk for name, each in helpers.items()})

    def put(self, request: Request, project_id: int) -> Response:
        """Choose them. A job then moves up the queue what they and the model disagree on."""
        asked, offered = self.valid_data(), services.offered(self.access)
        automaton, base = (
            one_of(offered.filter(kind=kind), asked[key]) if asked[key] else None
            for key, kind in (("automaton_id", Kind.AUTOMATON), ("base_id", Kind.FLUX))
        )
        services.choose_helpers(self.access, automaton, base)
        return self.get(request, project_id)


class Files(_RulesView):
    serializer_class = serializers.RulesFileSerializer
    parser_classes = [MultiPartParser]

    @extend_schema(responses={201: VersionSerializer})
    def post(self, request: Request, project_id: int) -> Response:
        """Add an automaton or a base to the registry. The same file gives the same version."""
        return self.added(services.upload(self.access, **self.valid_data()))


class BasesFromFiles(_RulesView):
    serializer_class = serializers.BaseFilesSerializer
    parser_classes = [MultiPartParser]

    @extend_schema(responses={202: JobSerializer})
    def post(self, request: Request, project_id: int) -> Response:
        """Build a FLUX-CiM base from a catalogue. The job's result has its `version_id`."""
        job = services.build_from_files(self.access, **self.valid_data())
        return Response(JobSerializer(job).data, 202)


class BasesFromApproved(_RulesView):
    serializer_class = serializers.BaseNameSerializer

    @extend_schema(responses={202: JobSerializer})
    def post(self, request: Request, project_id: int) -> Response:
        """Build one from the training split of the project's approved references."""
        job = services.build_from_approved(self.access, **self.valid_data())
        return Response(JobSerializer(job).data, 202)


class Automata(_RulesView):
    serializer_class = serializers.NewAutomatonSerializer

    @extend_schema(responses={201: VersionSerializer})
    def post(self, request: Request, project_id: int) -> Response:
        """Save an automaton's text as a version."""
        return self.added(services.save_automaton(self.access, **self.valid_data()))


class AutomatonTrial(_RulesView):
    serializer_class = serializers.AutomatonSamplesSerializer

    @extend_schema(responses=serializers.AutomatonTrialSerializer)
    def post(self, request: Request, project_id: int) -> Response:
        """An automaton's mistakes by line, its readings, and where each reference stops."""
        trial = debugging.try_out(**self.valid_data())
        return Response(serializers.AutomatonTrialSerializer(trial).data)


class AutomatonScore(_RulesView):
    serializer_class = serializers.AutomatonTextSerializer

    @extend_schema(responses=serializers.AutomatonScoreSerializer)
    def post(self, request: Request, project_id: int) -> Response:
        """Score an automaton on the project's approved references, as many as time allows."""
        automaton = services.checked_automaton(**self.valid_data())
        score = debugging.score(self.access.project, automaton)
        return Response(serializers.AutomatonScoreSerializer(score).data)
