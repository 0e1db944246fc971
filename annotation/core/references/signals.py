from django.dispatch import Signal

#: Sent with `project_id` and `count`, once people's approval of references has been committed.
references_approved = Signal()
