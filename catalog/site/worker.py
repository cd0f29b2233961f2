"""The process that runs background jobs."""

import asyncio
import contextlib
import datetime
import os
import signal
import sys
import threading

from django.db import connection
from django.utils import timezone
from procrastinate.contrib.django import app
from procrastinate.contrib.django.django_connector import DjangoConnector
from procrastinate.contrib.django.models import ProcrastinateWorker

from catalog.imports import jobs
from catalog.site import database

# Enough that one long import holds up neither a short one nor the periodic check.
_CONCURRENCY = 3
_SILENT_TOO_LONG = datetime.timedelta(seconds=30)


def work(until_input_closes: bool) -> None:
    if until_input_closes:
        threading.Thread(target=_stop_at_end_of_input, daemon=True).start()
    with contextlib.suppress(KeyboardInterrupt), database.opened():
        jobs.resume_unfinished()
        connection.close()
        assert isinstance(app.connector, DjangoConnector)
        with (
            app.replace_connector(app.connector.get_worker_connector()),
            # psycopg cannot use the loop that is the default on Windows.
            asyncio.Runner(loop_factory=asyncio.SelectorEventLoop) as runner,
        ):
            runner.run(_run())


async def _run() -> None:
    async with app.open_async():
        await app.run_worker_async(
            concurrency=_CONCURRENCY,
            shutdown_graceful_timeout=0.1,
            delete_jobs="always",
            install_signal_handlers=sys.platform != "win32",
        )


def _stop_at_end_of_input() -> None:
    while os.read(sys.stdin.fileno(), 1024):
        pass
    signal.raise_signal(signal.SIGTERM)


def any_alive() -> bool:
    with database.opened():
        recently = timezone.now() - _SILENT_TOO_LONG
        return ProcrastinateWorker.objects.filter(last_heartbeat__gte=recently).exists()
