"""The application, for a WSGI server other than the one that `serve` runs."""

import atexit
import contextlib
import os

from django.core.wsgi import get_wsgi_application

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "catalog.site.settings")
application = get_wsgi_application()

from catalog.site import database  # noqa: E402 (models need Django to be set up)

_held = contextlib.ExitStack()
_held.enter_context(database.opened())
atexit.register(_held.close)
