from django.dispatch import Signal

#: Sent with `project` and `user`, in the transaction that lowers or ends a member's role.
member_stepped_down = Signal()
