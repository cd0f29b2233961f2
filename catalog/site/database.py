"""Open the catalogue's database: the one at DATABASE_URL, else the embedded one."""

import contextlib
import functools
import os
import sys
from collections.abc import Iterator

import dj_database_url
import psycopg
from django.core.management import call_command
from django.db import DatabaseError, connection, connections
from django.db.migrations.executor import MigrationExecutor
from django.utils.translation import gettext as _

from catalog.search import upkeep
from catalog.site import folder
from catalog.site.embedded import Cluster
from catalog.site.refusal import Refusal
from catalog.store import locks, reindexing

_OLDEST_SERVER = 15


class Database:
    def __init__(self, cluster: Cluster | None) -> None:
        self._cluster = cluster

    def revive(self) -> None:
        """Start the embedded server again if it has died."""
        if self._cluster and not self._cluster.is_running():
            _point_at(self._cluster.ensure_running())


@contextlib.contextmanager
def opened(migrate: bool = True) -> Iterator[Database]:
    with contextlib.ExitStack() as stack:
        cluster = None
        if url := os.environ.get("DATABASE_URL"):
            _point_at(url)
            _check_server()
        else:
            try:
                cluster = Cluster(folder.data_folder())
                _point_at(stack.enter_context(cluster.in_use()))
            except psycopg.OperationalError as error:
                raise unreachable(error) from error
        stack.callback(_disconnect)
        if migrate:
            bring_up_to_date()
        yield Database(cluster)


def unreachable(error: Exception) -> Refusal:
    return Refusal(_("The database cannot be reached: %(cause)s") % {"cause": _first_line(error)})


def _first_line(error: Exception) -> str:
    return " ".join(str(error).partition("\n")[0].split())


def _point_at(url: str) -> None:
    try:
        parsed = dj_database_url.parse(url)
    except ValueError:
        parsed = {}
    if parsed.get("ENGINE") != "django.db.backends.postgresql" or not parsed.get("NAME"):
        raise Refusal(_("DATABASE_URL must look like postgresql://USER:PASSWORD@HOST:PORT/NAME."))
    if connection.settings_dict["NAME"]:
        _disconnect()
    settings = connection.settings_dict
    settings.update({key: parsed.get(key) for key in ("NAME", "USER", "PASSWORD", "HOST", "PORT")})
    settings["OPTIONS"].update({"connect_timeout": 10, **parsed.get("OPTIONS", {})})


def _disconnect() -> None:
    connections.close_all()
    connections["default"].close_pool()  # type: ignore[attr-defined]


def _check_server() -> None:
    """Without the pool, which would keep trying and then hide the cause."""
    try:
        with psycopg.connect(**connection.get_connection_params()) as probe:
            major = probe.info.server_version // 10000
            encoding = probe.info.parameter_status("server_encoding")
    except psycopg.Error as error:
        raise Refusal(
            _("The database at DATABASE_URL cannot be reached: %(cause)s")
            % {"cause": _first_line(error)}
        ) from error
    if major < _OLDEST_SERVER or encoding != "UTF8":
        raise Refusal(
            _(
                "DATABASE_URL leads to PostgreSQL %(version)s with encoding %(encoding)s. "
                "Marcdesk needs version 15 or later, and UTF8."
            )
            % {"version": major, "encoding": encoding}
        )


def bring_up_to_date() -> None:
    with locks.held(locks.Lock.MIGRATING):
        executor = MigrationExecutor(connection)
        known = executor.loader.graph.nodes
        if any(
            key[0] == "catalog" and key not in known for key in executor.loader.applied_migrations
        ):
            raise Refusal(
                _("This catalogue was last opened by a newer Marcdesk. Use that version.")
            )
        if executor.migration_plan(executor.loader.graph.leaf_nodes()):
            try:
                call_command("migrate", verbosity=0, interactive=False, skip_checks=True)
            except DatabaseError as error:
                raise Refusal(
                    _("The database's tables could not be set up: %(cause)s")
                    % {"cause": _first_line(error)}
                ) from error
        upkeep.rebuild(reindexing.unindexed(), functools.partial(print, file=sys.stderr))
    connection.close()
