"""The data folder, which holds the embedded database and the generated secrets."""

import os
import secrets
import tempfile
from pathlib import Path

import fasteners
import platformdirs


def data_folder() -> Path:
    """The folder, made private if it is new or empty. One already in use is left as it is."""
    named = os.environ.get("MARCDESK_DATA")
    folder = Path(named).expanduser() if named else platformdirs.user_data_path("marcdesk", False)
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    if not any(folder.iterdir()):
        folder.chmod(0o700)
    return folder.resolve()


def secret(file: Path) -> str:
    """The secret in this file, generated on first use. Callers at the same moment get the same."""
    if not file.exists():
        with fasteners.InterProcessLock(file.with_name("secrets.lock")):
            if not file.exists():
                _write_whole(file, secrets.token_urlsafe(48))
    return file.read_text().strip()


def _write_whole(file: Path, text: str) -> None:
    descriptor, draft = tempfile.mkstemp(dir=file.parent)
    with os.fdopen(descriptor, "w") as stream:
        stream.write(text)
        stream.flush()
        os.fsync(descriptor)
    Path(draft).replace(file)


def secret_key() -> str:
    return os.environ.get("MARCDESK_SECRET_KEY") or secret(data_folder() / "secret-key")
