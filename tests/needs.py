"""What some tests need from outside the project."""

import os
import shutil

import pytest

from catalog.resources import ROOT

SHARED = ROOT.parent / "shared"


def shared(path):
    if not (SHARED / path).exists():
        pytest.skip(f"../shared/{path} is absent")
    return SHARED / path


def program(name, found=None):
    """A missing program skips the test, but fails it in CI."""
    if found := found or shutil.which(name):
        return found
    if os.environ.get("CI", "").lower() not in ("", "0", "false"):
        pytest.fail(f"{name} is not installed, and CI may not skip its tests")
    pytest.skip(f"{name} is not installed")
