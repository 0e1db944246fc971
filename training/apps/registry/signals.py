from django.dispatch import Signal

#: Sent once a new `version` is committed, with the `datasets` to score it on and the `user`.
version_added = Signal()
