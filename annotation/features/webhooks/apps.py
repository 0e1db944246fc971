from django.apps import AppConfig


class WebhooksConfig(AppConfig):
    name = "annotation.features.webhooks"

    def ready(self) -> None:
        from annotation.base.jobs.ending import job_ended
        from annotation.core.documents.signals import document_checked
        from annotation.core.references.signals import entry_changed
        from annotation.features.webhooks import events

        job_ended.connect(events.tell_of_import)
        document_checked.connect(events.tell_of_check)
        entry_changed.connect(events.tell_of_approval)
