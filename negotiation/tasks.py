from typing import Any

from celery.signals import worker_init

from negotiation.config.celery import app
from negotiation.worker.lanes import run_lane_of
from negotiation.worker.startup import start_sweeps


@app.task(name="parley.run_job")
def run_job(job_id: int) -> None:
    run_lane_of(job_id)


@worker_init.connect
def on_worker_init(**details: Any) -> None:
    start_sweeps()
