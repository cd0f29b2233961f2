"""Run everything: the database, the web server in this process, and a worker beside it."""

import contextlib
import errno
import ipaddress
import os
import socket
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator
from pathlib import Path

import fasteners
import psutil
import waitress.server
from django.conf import settings
from django.core.wsgi import get_wsgi_application
from django.db import connection
from django.utils.translation import gettext as _

import catalog
from catalog.codec.sniffing import MAX_FILE_BYTES
from catalog.onboarding import invitation
from catalog.site import database, folder
from catalog.site.refusal import Refusal

_THREADS = 8
_WATCH_SECONDS = 2


def serve(host: str, port: int, with_worker: bool, say: Callable[[str], None]) -> None:
    """Returns when interrupted, with everything stopped."""
    with contextlib.suppress(KeyboardInterrupt), contextlib.ExitStack() as stack:
        address_file = stack.enter_context(_only_one(folder.data_folder()))
        listener = stack.enter_context(_listen(host, port))
        address = _address(host, listener.getsockname()[1])
        address_file.write_text(address)
        settings.ALLOWED_HOSTS += _own_names(host)

        opened = stack.enter_context(database.opened())
        setup_path = invitation.path()
        connection.close()
        worker = _Worker()
        stack.callback(worker.stop)
        _start_web(listener)

        say(_("Marcdesk is running at %(address)s (Ctrl-C stops it)") % {"address": address + "/"})
        if setup_path:
            say(_("Set up your library at this one-time link:") + f"\n  {address}{setup_path}")
        while True:
            opened.revive()
            if with_worker:
                worker.ensure_running()
            time.sleep(_WATCH_SECONDS)


@contextlib.contextmanager
def _only_one(data: Path) -> Iterator[Path]:
    lock = fasteners.InterProcessLock(data / "serve.lock")
    address = data / "serve-address"
    if not lock.acquire(blocking=False):
        raise Refusal(
            _("Marcdesk is already running with the data in %(folder)s: open %(address)s")
            % {"folder": data, "address": address.read_text() if address.exists() else "…"}
        )
    try:
        yield address
    finally:
        lock.release()


def _listen(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        return socket.create_server((host, port), family=family)
    except (OSError, OverflowError, TypeError) as error:
        place = {"host": host, "port": port}
        if getattr(error, "errno", None) == errno.EADDRINUSE:
            text = _("Port %(port)s is already in use on %(host)s. Choose another with --port.")
        else:
            text = _("Cannot listen on %(host)s, port %(port)s. Check --host and --port.")
        raise Refusal(text % place) from error


def _is_every_interface(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_unspecified
    except ValueError:
        return not host


def _bracketed(host: str) -> str:
    return f"[{host}]" if ":" in host else host


def _address(host: str, port: int) -> str:
    shown = "localhost" if _is_every_interface(host) else _bracketed(host)
    return settings.PUBLIC_URL or f"http://{shown}:{port}"


def _own_names(host: str) -> list[str]:
    if not _is_every_interface(host):
        return [_bracketed(host)]
    addresses = [found for interface in psutil.net_if_addrs().values() for found in interface]
    families = (socket.AF_INET, socket.AF_INET6)
    names = [_bracketed(found.address) for found in addresses if found.family in families]
    return [socket.gethostname(), *names]


def _start_web(listener: socket.socket) -> None:
    server = waitress.server.create_server(
        get_wsgi_application(),
        sockets=[listener],
        threads=_THREADS,
        # A little over the limit, so that our own message is what a large file meets.
        max_request_body_size=MAX_FILE_BYTES + 64 * 1024**2,
        ident="Marcdesk",
    )
    threading.Thread(target=server.run, daemon=True).start()


class _Worker:
    """The child stops when its standard input closes, so it cannot outlive us even if we crash."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None

    def ensure_running(self) -> None:
        if self._process and self._process.poll() is None:
            return
        self.stop()
        packages = [str(Path(catalog.__file__).parent.parent), os.environ.get("PYTHONPATH")]
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", "catalog.site.cli", "worker", "--until-input-closes"],
            stdin=subprocess.PIPE,
            env={**os.environ, "PYTHONPATH": os.pathsep.join(filter(None, packages))},
            start_new_session=True,
        )

    def stop(self) -> None:
        if self._process:
            try:
                self._process.communicate(timeout=8)
            except subprocess.TimeoutExpired:
                self._process.kill()
                self._process.wait()
            self._process = None
