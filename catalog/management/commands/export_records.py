import sys
from argparse import ArgumentParser
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from catalog.codec.writing import Target
from catalog.exports import output
from catalog.exports.items import items
from catalog.management import arguments
from catalog.search.selection import Selection


class Command(arguments.MarcdeskCommand):
    summary = gettext_lazy("Export records in the order they were added.")

    def add_arguments(self, parser: ArgumentParser) -> None:
        arguments.add_target(parser, required=False)
        parser.add_argument(
            "--query", default="", help=_("only the records that this search finds")
        )

    def handle(self, *args: Any, to: str, encoding: str, query: str, **options: Any) -> None:
        target = Target(to, encoding)
        chosen = items(Selection(query).records(), target)
        if output.write(chosen, target, options["output"], self.report):
            sys.exit(1)
