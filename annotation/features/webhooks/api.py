from drf_spectacular.utils import extend_schema
from rest_framework import generics, serializers
from rest_framework.request import Request
from rest_framework.response import Response

from annotation.base.validation import validated
from annotation.core.accounts.authentication import IsSiteAdmin
from annotation.core.projects.api_base import ProjectView
from annotation.core.projects.models import Role
from annotation.features.webhooks import services
from annotation.features.webhooks.addresses import cleaned_host, validate_url
from annotation.features.webhooks.models import AllowedHosts, Delivery, Event, Webhook


class WebhookSerializer(serializers.ModelSerializer):
    events = serializers.ListField(
        child=serializers.ChoiceField(Event.values),
        default=Event.values,
        allow_empty=False,
        max_length=len(Event),
    )

    class Meta:
        model = Webhook
        fields = ["id", "url", "events", "is_active", "created_at"]

    def validate_url(self, url: str) -> str:
        validate_url(url)
        return url


class WebhookSecretSerializer(WebhookSerializer):
    class Meta(WebhookSerializer.Meta):
        fields = [*WebhookSerializer.Meta.fields, "secret"]


class TrySerializer(serializers.Serializer):
    at = serializers.DateTimeField()
    seconds = serializers.FloatField()
    status = serializers.IntegerField(allow_null=True, help_text="The receiver's, if it answered.")
    error = serializers.CharField(allow_null=True)


class DeliverySerializer(serializers.ModelSerializer):
    payload = serializers.DictField()
    tries = TrySerializer(many=True)

    class Meta:
        model = Delivery
        fields = ["id", "message_id", "payload", "state", "due_at", "tries"]


class ReplayedSerializer(serializers.Serializer):
    replayed = serializers.IntegerField()


class AllowedHostsSerializer(serializers.Serializer):
    hosts = serializers.ListField(child=serializers.CharField(max_length=300), max_length=200)

    def validate_hosts(self, hosts: list[str]) -> list[str]:
        return list(map(cleaned_host, hosts))


@extend_schema(tags=["webhooks"])
class WebhookView(ProjectView):
    serializer_class = WebhookSerializer
    queryset = Webhook.objects.none()
    read_role = Role.MANAGER

    @property
    def webhook(self) -> Webhook:
        return services.get_webhook(self.access.project, self.kwargs["webhook_id"])


class Webhooks(WebhookView):
    @extend_schema(responses=WebhookSerializer(many=True))
    def get(self, request: Request, project_id: int) -> Response:
        """List the project's webhooks. They are all for managers."""
        return self.paged(self.access.project.webhooks.all(), WebhookSerializer)

    @extend_schema(responses={201: WebhookSecretSerializer})
    def post(self, request: Request, project_id: int) -> Response:
        """Add a webhook. The answer has the secret that its deliveries are signed with."""
        webhook = services.create_webhook(self.access.project, **self.valid_data())
        return Response(WebhookSecretSerializer(webhook).data, 201)


class WebhookDetail(WebhookView):
    def get(self, request: Request, project_id: int, webhook_id: int) -> Response:
        """Read a webhook."""
        return Response(WebhookSerializer(self.webhook).data)

    def patch(self, request: Request, project_id: int, webhook_id: int) -> Response:
        """Change a webhook, or turn it off."""
        webhook = self.webhook
        services.update_webhook(webhook, **self.valid_data())
        return Response(WebhookSerializer(webhook).data)

    def delete(self, request: Request, project_id: int, webhook_id: int) -> Response:
        """Delete a webhook with its deliveries."""
        services.delete_webhook(self.webhook)
        return Response(status=204)


class Secret(WebhookView):
    @extend_schema(request=None, responses=WebhookSecretSerializer)
    def post(self, request: Request, project_id: int, webhook_id: int) -> Response:
        """Replace a webhook's secret."""
        services.replace_secret(webhook := self.webhook)
        return Response(WebhookSecretSerializer(webhook).data)


class SendTest(WebhookView):
    @extend_schema(request=None, responses={202: DeliverySerializer})
    def post(self, request: Request, project_id: int, webhook_id: int) -> Response:
        """Send a test event."""
        return Response(DeliverySerializer(services.send_test(self.webhook)).data, 202)


class Deliveries(WebhookView):
    @extend_schema(responses=DeliverySerializer(many=True))
    def get(self, request: Request, project_id: int, webhook_id: int) -> Response:
        """List a webhook's deliveries, newest first."""
        return self.paged(self.webhook.deliveries.all(), DeliverySerializer)


class Replay(WebhookView):
    @extend_schema(request=None, responses={202: DeliverySerializer})
    def post(
        self, request: Request, project_id: int, webhook_id: int, delivery_id: int
    ) -> Response:
        """Send a delivery again, under the same id."""
        services.replay(delivery := services.get_delivery(self.webhook, delivery_id))
        return Response(DeliverySerializer(delivery).data, 202)


class ReplayUndelivered(WebhookView):
    @extend_schema(request=None, responses={202: ReplayedSerializer})
    def post(self, request: Request, project_id: int, webhook_id: int) -> Response:
        """Send now every delivery that has failed or is waiting."""
        return Response({"replayed": services.replay_undelivered(self.webhook)}, 202)


@extend_schema(tags=["webhooks"])
class Hosts(generics.GenericAPIView):
    serializer_class = AllowedHostsSerializer
    permission_classes = [IsSiteAdmin]

    def get(self, request: Request) -> Response:
        """List the private hosts that webhooks may reach. For site admins."""
        return Response({"hosts": AllowedHosts.current().hosts})

    def put(self, request: Request) -> Response:
        """Set the private hosts that webhooks may reach. For site admins."""
        services.allow_hosts(validated(self.get_serializer(data=request.data))["hosts"])
        return self.get(request)
