from django.dispatch import Signal

#: Sent with `project_id` and `count`, once people's approval of references has been committed.
references_approved = Signal()
#: Sent with `entry`, its `old_status`, and `is_rebuilt` if its text, labels or record changed.
#: It is the last step in the transaction of a person's change.
entry_changed = Signal()
