#!/usr/bin/env python3
"""Marcdesk's commands, from a checkout."""

import os
import sys
from pathlib import Path

if __name__ == "__main__":
    try:
        from catalog.site.cli import main
    except ModuleNotFoundError:
        venv = Path(__file__).resolve().parent / ".venv"
        python = venv / "bin" / "python"
        if not python.exists() or Path(sys.prefix) == venv:
            raise
        os.execv(python, [str(python), *sys.argv])
    main()
