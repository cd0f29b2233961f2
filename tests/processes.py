"""Marcdesk as its users run it: real processes with a data folder of their own."""

import contextlib
import json
import os
import re
import signal
import socket
import subprocess
import sys
import time
import urllib.request

import psutil

from catalog.resources import ROOT


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def eventually(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, "the condition never came true"
        time.sleep(0.05)
    return result


def status(address):
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    try:
        with opener.open(address) as response:
            return response.status
    except OSError as error:
        return getattr(error, "code", None)


def is_alive(pid):
    try:
        return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


class Installation:
    def __init__(self, data, program=(sys.executable, ROOT / "manage.py"), **environment):
        self.data = data
        self.program = list(program)
        ours = ("DATABASE_URL", "DJANGO_SETTINGS_MODULE", "MARCDESK_", "PG")
        self.environment = {k: v for k, v in os.environ.items() if not k.startswith(ours)}
        self.environment |= {"MARCDESK_DATA": str(data), "MARCDESK_LANGUAGE": "en", **environment}

    def run(self, *arguments, stdin=b"", **environment):
        return subprocess.run(
            [*self.program, *arguments],
            input=stdin,
            capture_output=True,
            env=self.environment | environment,
            cwd=self.data.parent,
            timeout=180,
        )

    def output(self, *arguments, **environment):
        result = self.run(*arguments, **environment)
        assert result.returncode == 0, result.stderr.decode()
        return result.stdout

    def json(self, *arguments):
        return json.loads(self.output(*arguments, "--json"))

    def add_administrator(self, name, password):
        arguments = ("--noinput", f"--username={name}", "--email=")
        self.output("createsuperuser", *arguments, DJANGO_SUPERUSER_PASSWORD=password)

    def database_pid(self):
        return int((self.data / "postgresql/cluster/postmaster.pid").read_text().split()[0])

    def database_url(self):
        password, port = ((self.data / f"postgresql-{n}").read_text() for n in ("password", "port"))
        return f"postgresql://marcdesk:{password}@127.0.0.1:{port}/marcdesk"

    @contextlib.contextmanager
    def running(self, *arguments):
        process = subprocess.Popen(
            [*self.program, *arguments],
            stdout=subprocess.PIPE,
            env=self.environment,
            cwd=self.data.parent,
            text=True,
        )
        try:
            yield process
        finally:
            process.send_signal(signal.SIGINT)
            process.communicate(timeout=60)

    @contextlib.contextmanager
    def serving(self, *arguments):
        """The server's process, with its `address`."""
        with self.running(*(arguments or ("serve", "--port", "0"))) as process:
            process.address = re.search(r"http://[\w.:]+", process.stdout.readline())[0]
            yield process


def setup_link(server):
    server.stdout.readline()
    return server.stdout.readline().strip()
