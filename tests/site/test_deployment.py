"""The wheel, and the commands of docker-compose.yml against a server of their own."""

import subprocess
import sys
from pathlib import Path

import psycopg
import pytest
import yaml

from catalog.resources import ROOT
from catalog.site.embedded import Cluster
from tests.making import kobzar, pack, read
from tests.processes import Installation, eventually, free_port, status

# Debian's PostgreSQL 15, the oldest that we support. Without it, a second embedded one serves.
POSTGRESQL_15 = Path("/usr/lib/postgresql/15/bin")


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    run = [sys.executable, "-m"]
    subprocess.run([*run, "build", "--no-isolation", "--outdir", folder, ROOT], check=True)
    [wheel] = folder.glob("*.whl")
    options = ["--no-deps", "--no-index", "--target", folder / "site"]
    subprocess.run([*run, "pip", "install", *options, wheel], check=True)
    return folder / "site"


@pytest.fixture
def database_url(tmp_path):
    (tmp_path / "server").mkdir()
    programs = POSTGRESQL_15 if (POSTGRESQL_15 / "initdb").exists() else None
    with Cluster(tmp_path / "server", programs).in_use() as url:
        yield url


def test_the_wheel_carries_its_translations_and_schemas(installed, tmp_path):
    marcdesk = Installation(
        tmp_path / "data", [installed / "bin/marcdesk"], PYTHONPATH=str(installed)
    )
    result = marcdesk.run("convert_records", "-", "--to", "mrk", MARCDESK_LANGUAGE="uk")
    assert "Файл порожній" in result.stderr.decode()
    result = marcdesk.run("convert_records", "-", "--to", "iso2709", stdin=pack(kobzar(), "cp1251"))
    assert read(result.stdout)[0].record.first("200").first("a") == "Кобзар"


def test_the_compose_services_work_as_one_system(installed, database_url, tmp_path):
    services = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]
    port = str(free_port())
    connection = psycopg.conninfo.conninfo_to_dict(database_url)
    environment = {
        "PYTHONPATH": str(installed),
        "DATABASE_URL": database_url.replace(f":{connection['password']}", ""),
        "PGPASSWORD": connection["password"],
        "no_proxy": "*",
    }
    web, worker = (Installation(tmp_path / name, [], **environment) for name in ("web", "worker"))

    def here(command):
        programs = {"marcdesk": str(installed / "bin/marcdesk"), "python": sys.executable}
        words = [word.replace("8000", port).replace("0.0.0.0", "127.0.0.1") for word in command]
        return [programs[words[0]], *words[1:]]

    def is_healthy(name):
        return worker.run(*here(services[name]["healthcheck"]["test"][1:])).returncode == 0

    assert not is_healthy("web")
    with web.serving(*here(services["web"]["command"])) as server:
        assert is_healthy("web")
        assert not is_healthy("worker")
        for path in ("/accounts/login/", "/static/js/editor.js", "/static/admin/css/base.css"):
            assert status(server.address + path) == 200
        with worker.running(*here(services["worker"]["command"])):
            eventually(lambda: is_healthy("worker"))
            imported = web.run(*here(["marcdesk", "import_records", "-"]), stdin=pack(kobzar()))
            assert imported.returncode == 0
            assert worker.output(*here(["marcdesk", "export_records"])) == pack(kobzar())
    assert not (web.data / "postgresql").exists()
