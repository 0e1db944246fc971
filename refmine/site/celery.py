"""The Celery app: the local broker by default, or whatever CELERY_BROKER_URL names."""

from urllib.parse import parse_qsl, urlencode, urlsplit

from celery import Celery
from django.conf import settings


def checking_certificates(url: str) -> str:
    """Celery checks none unless the URL says so. What the URL does say is kept."""
    parts = urlsplit(url)
    if parts.scheme != "rediss":
        return url
    options = {"ssl_cert_reqs": "required"} | dict(parse_qsl(parts.query))
    return parts._replace(query=urlencode(options)).geturl()


app = Celery("refmine", include=["annotation.operations.presence"])
app.conf.update(
    task_default_queue="cpu",
    task_ignore_result=True,
    # A message only wakes a worker and the sweeper replaces a lost one. So it is acknowledged at
    # once, and no visibility time-out has to outlast a job.
    task_acks_late=False,
    # This cancels nothing, as tasks are acknowledged early, but it silences a warning.
    worker_cancel_long_running_tasks_on_connection_loss=True,
    task_publish_retry=False,
    broker_connection_max_retries=None,
    broker_connection_retry_on_startup=True,
    worker_enable_remote_control=False,
    worker_hijack_root_logger=False,
    worker_redirect_stdouts=False,
)
if settings.BROKER_URL:
    _url = checking_certificates(settings.BROKER_URL)
    app.conf.update(
        broker_url=_url,
        # The environment's CELERY_BROKER_URL would win over `broker_url`, but not over these.
        broker_read_url=_url,
        broker_write_url=_url,
        broker_transport_options={
            "socket_connect_timeout": 2,
            # A broker that hangs must not hang the request that queues a job.
            "socket_timeout": 5,
            "socket_keepalive": True,
            "max_retries": 0,
        },
        # A busy worker must leave messages to idle ones.
        worker_prefetch_multiplier=1,
        worker_disable_prefetch=settings.BROKER_URL.startswith("redis"),
    )
else:
    app.conf.update(
        broker_transport="refmine.site.broker:Transport",
        broker_transport_options={"folder": str(settings.DATA_DIR / "broker")},
        # Nobody shares a local queue, and a worker at its limit pauses for seconds.
        worker_prefetch_multiplier=0,
    )
app.set_default()
