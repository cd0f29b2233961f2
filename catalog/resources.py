"""Where the schemas, templates, static files and translations are."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent

# A wheel carries them inside the package; a checkout keeps them beside it.
INSTALLED = (_PACKAGE / "bundled").is_dir()
ROOT = _PACKAGE / "bundled" if INSTALLED else _PACKAGE.parent

LOCALE = ROOT / "locale"
SCHEMAS = ROOT / "schemas"
STATIC = ROOT / "static"
TEMPLATES = ROOT / "templates"
