from django.dispatch import Signal

#: Sent with `document` and `user`, inside the transaction that marks its list as checked.
document_checked = Signal()
