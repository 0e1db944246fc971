from django.contrib.auth.management.commands import changepassword

from annotation.base.audit.commands import AuditedCommand


class Command(AuditedCommand, changepassword.Command):
    pass
