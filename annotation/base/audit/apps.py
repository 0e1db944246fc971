from django.apps import AppConfig
from django.conf import settings
from django.db.models import signals


class AuditConfig(AppConfig):
    name = "annotation.base.audit"

    def ready(self) -> None:
        from annotation.base.audit import trail

        signals.pre_save.connect(trail.before_save)
        signals.post_save.connect(trail.after_save)
        # Not every model: with a listener, Django loads each row that it deletes.
        for label in settings.AUDIT_NAMED_DELETIONS:
            signals.pre_delete.connect(trail.before_delete, label)
