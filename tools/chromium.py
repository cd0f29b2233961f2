"""Find the Chromium that the browser tests drive: CHROMIUM if set, else the system's."""

import os
import shutil
import sys

_NAMES = (
    "chromium",
    "chromium-browser",
    "google-chrome",
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
)


def find() -> str | None:
    names = [os.environ["CHROMIUM"]] if os.environ.get("CHROMIUM") else _NAMES
    return next(filter(None, map(shutil.which, names)), None)


if __name__ == "__main__":
    print(find() or sys.exit(1))
