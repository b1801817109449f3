from typing import Any

from celery.signals import worker_init
from django.db import close_old_connections

from negotiation.config.celery import app
from negotiation.worker.lanes import run_lane_of
from negotiation.worker.startup import start_sweeps


@app.task(name="parley.run_job")
def run_job(job_id: int) -> None:
    close_old_connections()  # As before a request: the last task's connection may have broken.
    run_lane_of(job_id)


@worker_init.connect
def on_worker_init(**details: Any) -> None:
    start_sweeps()
