from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from catalog.management import arguments
from catalog.models import Record
from catalog.search import upkeep


class Command(arguments.MarcdeskCommand):
    summary = gettext_lazy("Make the index for search, links and headings anew.")

    def handle(self, *args: Any, **options: Any) -> None:
        done = upkeep.rebuild(Record.objects.all(), self.report)
        self.stdout.write(_("Indexed records: %(total)s") % {"total": done})
