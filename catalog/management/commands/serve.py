from argparse import ArgumentParser
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from catalog.management.arguments import MarcdeskCommand
from catalog.site.serve import serve


class Command(MarcdeskCommand):
    summary = gettext_lazy("Run the database, the web server and the job worker.")

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--host", default="127.0.0.1", help=_("default: this computer only"))
        parser.add_argument("--port", type=int, default=8000, help=_("default: 8000"))
        parser.add_argument(
            "--no-worker", action="store_true", help=_("leave jobs to a separate worker command")
        )

    def handle(self, *args: Any, host: str, port: int, no_worker: bool, **options: Any) -> None:
        serve(host, port, not no_worker, lambda line: print(line, flush=True))
