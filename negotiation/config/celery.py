"""Celery wakes a worker at once. The job row, not the message, says what there is to do."""

import os

from celery import Celery

from negotiation.config.environment import redis_url

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "negotiation.config.settings")

BROKER = redis_url() or "memory://localhost/"
# Without these, publishing to a frozen Redis hangs the request.
IMPATIENT = {"socket_timeout": 2, "socket_connect_timeout": 2, "max_retries": 0}

app = Celery("parley", broker=BROKER, include=["negotiation.tasks"])
app.conf.update(
    task_ignore_result=True,
    task_default_queue="parley",
    # Threads suffice: every solve runs in a child process that its thread can kill.
    worker_pool="threads",
    worker_concurrency=8,
    worker_prefetch_multiplier=0,
    worker_enable_remote_control=False,
    worker_cancel_long_running_tasks_on_connection_loss=False,
    worker_hijack_root_logger=False,
    broker_connection_retry_on_startup=True,
    broker_connection_max_retries=None,
    # In a failover, Redis answers with errors for a while. Celery would take the first as fatal.
    broker_channel_error_retry=True,
    # Celery would connect to the database anew for every task, which takes as long as a small step.
    CELERY_DB_REUSE_MAX=1000,
    broker_transport_options={"polling_interval": 0.05} if BROKER.startswith("memory") else {},
)
