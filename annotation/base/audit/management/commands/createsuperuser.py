from django.contrib.auth.management.commands import createsuperuser

from annotation.base.audit.commands import AuditedCommand


class Command(AuditedCommand, createsuperuser.Command):
    pass
