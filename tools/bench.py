"""Take MARC files into a scratch catalogue and out again, timed beside pymarc in the same run.

The run fails unless the export is the input, byte for byte, and the stored fields are the file's.
So the files must be well-formed UTF-8, declared as such, with nothing between the records.
"""

import argparse
import filecmp
import gzip
import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import pymarc

from catalog.codec import iso2709
from catalog.resources import ROOT

_CORPUS = ROOT.parent / "shared" / "corpus" / "bulk"


def _read_with_pymarc(file: Path) -> None:
    with file.open("rb") as stream:
        for record in pymarc.MARCReader(stream):
            for field in record.fields if record else ():
                for _ in field.subfields:
                    pass


def _read_with_codec(file: Path) -> None:
    with file.open("rb") as stream:
        for reading in iso2709.read(stream):
            for field in reading.record.fields if reading.record else ():
                for _ in field.subfields:
                    pass


def _timed(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def _join(files: list[Path], joined: Path) -> None:
    with joined.open("wb") as target:
        for file in files:
            with gzip.open(file) if file.suffix == ".gz" else file.open("rb") as source:
                shutil.copyfileobj(source, target)


def run(files: list[Path], scratch: Path) -> bool:
    source, exported = scratch / "source.mrc", scratch / "exported.mrc"
    stored, converted = scratch / "stored.jsonl", scratch / "converted.jsonl"
    _join(files, source)
    environment = {**os.environ, "MARCDESK_DATA": str(scratch / "data"), "DATABASE_URL": ""}

    def command(*arguments: str | Path) -> bytes:
        line = [sys.executable, str(ROOT / "manage.py"), *arguments]
        return subprocess.run(line, env=environment, stdout=subprocess.PIPE, check=True).stdout

    command("migrate")
    seconds = {
        "pymarc reads every subfield (P)": _timed(lambda: _read_with_pymarc(source)),
        "our codec reads every subfield": _timed(lambda: _read_with_codec(source)),
        "import_records": _timed(lambda: command("import_records", source)),
        "export_records": _timed(lambda: command("export_records", "-o", exported)),
        "export_records --to jsonl": _timed(
            lambda: command("export_records", "--to", "jsonl", "-o", stored)
        ),
    }
    command("convert_records", source, "--to", "jsonl", "-o", converted)
    checks = {
        "the export is the input, byte for byte": filecmp.cmp(source, exported, shallow=False),
        "the stored fields are the file's": filecmp.cmp(stored, converted, shallow=False),
    }
    total = json.loads(command("search_records", "", "--limit", "0", "--json"))["total"]

    print(f"{total:,} records, {source.stat().st_size:,} bytes")
    peer = next(iter(seconds.values()))
    for name, taken in seconds.items():
        print(f"{name:<40}{taken:7.1f} s {taken / peer:6.2f} P")
    for name, passed in checks.items():
        print(f"{name:<40}{'yes' if passed else 'NO':>9}")
    # Last, because two of them edit records and decide on them.
    environment["DJANGO_SETTINGS_MODULE"] = "catalog.site.settings"
    sys.stdout.flush()
    for part in ("search", "editor", "review"):
        line = [sys.executable, "-c", f"from tools.bench_{part} import main; main()"]
        subprocess.run(line, env=environment, cwd=ROOT, check=True)
    return all(checks.values())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, help=f"default: {_CORPUS}/*.mrc.gz")
    files = parser.parse_args().files or sorted(_CORPUS.glob("*.mrc.gz"))
    if not files:
        parser.error(f"name the files to use: there are none in {_CORPUS}")
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(0 if run(files, Path(scratch)) else 1)


if __name__ == "__main__":
    main()
