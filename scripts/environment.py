"""Make .venv from a requirements file, unless it is already up to date.

This runs before anything is installed, so it uses the standard library alone and carries its own
translations.
"""

import hashlib
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")

MESSAGES = {
    "installing": {
        "en": "Installing Marcdesk's libraries into .venv …",
        "vi": "Đang cài các thư viện của Marcdesk vào .venv …",
        "uk": "Встановлення бібліотек Marcdesk у .venv …",
        "ko": "Marcdesk 라이브러리를 .venv에 설치하는 중 …",
    },
    "no_venv": {
        "en": "Cannot make .venv. This folder must be writable; Debian also needs python3-venv.",
        "vi": "Không tạo được .venv. Cần quyền ghi vào thư mục này; Debian cần thêm python3-venv.",
        "uk": "Не вдалося створити .venv. Потрібне право запису в теку, а в Debian — python3-venv.",
        "ko": ".venv를 만들 수 없습니다. 폴더 쓰기 권한과 python3-venv(Debian)가 필요합니다.",
    },
    "no_packages": {
        "en": "The libraries could not be installed; the cause is above. Check the network.",
        "vi": "Không cài được các thư viện; nguyên nhân ở phía trên. Hãy kiểm tra kết nối mạng.",
        "uk": "Не вдалося встановити бібліотеки; причину вказано вище. Перевірте мережу.",
        "ko": "라이브러리를 설치하지 못했습니다. 위에 표시된 원인과 네트워크를 확인하세요.",
    },
}


def say(key: str) -> str:
    names = ("MARCDESK_LANGUAGE", "LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG")
    language = next((os.environ[name] for name in names if os.environ.get(name)), "en")
    return MESSAGES[key].get(language[:2], MESSAGES[key]["en"])


def succeeds(*command: str | Path, quiet: bool = False) -> bool:
    output = subprocess.DEVNULL if quiet else sys.stderr
    try:
        return subprocess.run(command, stdout=output, stderr=output, cwd=ROOT).returncode == 0
    except OSError:
        return False


def main(requirements: str) -> None:
    pins = (ROOT / "requirements.txt").read_bytes() + (ROOT / requirements).read_bytes()
    digest = hashlib.sha256(pins).hexdigest()
    stamp = VENV / f"{requirements}.installed"
    usable = succeeds(PYTHON, "-c", "import pip", quiet=True)
    if usable and stamp.exists() and stamp.read_text() == digest:
        return
    print(say("installing"), file=sys.stderr)
    if not usable and not succeeds(sys.executable, "-m", "venv", "--clear", VENV, quiet=True):
        sys.exit(say("no_venv"))
    install = ("install", "--quiet", "--disable-pip-version-check", "-r", requirements)
    if not succeeds(PYTHON, "-m", "pip", *install):
        sys.exit(say("no_packages"))
    stamp.write_text(digest)


if __name__ == "__main__":
    main(sys.argv[1])
