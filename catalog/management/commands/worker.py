import argparse
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from catalog.management.arguments import MarcdeskCommand
from catalog.site import worker
from catalog.site.refusal import Refusal


class Command(MarcdeskCommand):
    summary = gettext_lazy("Run background jobs.")

    def add_arguments(self, parser: argparse.ArgumentParser) -> None:
        parser.add_argument(
            "--check", action="store_true", help=_("only tell whether a worker is running")
        )
        parser.add_argument("--until-input-closes", action="store_true", help=argparse.SUPPRESS)

    def handle(self, *args: Any, check: bool, until_input_closes: bool, **options: Any) -> None:
        if not check:
            worker.work(until_input_closes)
        elif not worker.any_alive():
            raise Refusal(_("No worker is running."))
