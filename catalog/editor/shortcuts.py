"""The editor's keys. The page takes its bindings from the sheet that lists them."""

import dataclasses

from django.utils.functional import Promise
from django.utils.translation import gettext_lazy as _


@dataclasses.dataclass(frozen=True, slots=True)
class Shortcut:
    """A letter means its place on a US keyboard, in any layout. No `action` binds nothing."""

    action: str
    keys: tuple[str, ...]
    name: Promise | str


GROUPS = [
    (
        _("Record"),
        [
            Shortcut("save", ("Ctrl+S",), _("Save")),
            Shortcut("undo", ("Ctrl+Z",), _("Undo")),
            Shortcut("redo", ("Ctrl+Y", "Ctrl+Shift+Z"), _("Redo")),
            Shortcut("switch", ("Ctrl+E",), _("Switch between form and text")),
            Shortcut("punctuate", ("Ctrl+I",), _("Set ISBD punctuation")),
            Shortcut("take", ("F9",), _("Take all offers")),
        ],
    ),
    (
        _("Moving around"),
        [
            Shortcut("", ("Enter", "Shift+Enter"), _("Next or previous value")),
            Shortcut("jump", ("Ctrl+G",), _("Go to a field")),
            Shortcut("next-problem", ("F8",), _("Go to the next problem")),
            Shortcut("fix", ("Shift+F8",), _("Make the fix that is offered here")),
            Shortcut("", ("↓",), _("Open the list of choices")),
            Shortcut("by-name", ("F4",), _("Open coded data by name")),
            Shortcut("shortcuts", ("F1", "Ctrl+/", "?"), _("Keyboard shortcuts")),
        ],
    ),
    (
        _("Field"),
        [
            Shortcut("add-field", ("Ctrl+Shift+Enter",), _("Add a field")),
            Shortcut("duplicate-field", ("Ctrl+Shift+D",), _("Duplicate")),
            Shortcut("up-field", ("Alt+Shift+↑",), _("Move up")),
            Shortcut("down-field", ("Alt+Shift+↓",), _("Move down")),
            Shortcut("remove-field", ("Alt+Shift+Delete",), _("Remove")),
            Shortcut("rename-field", ("Shift+F2",), _("Change the tag")),
            Shortcut("pair", ("Ctrl+K",), _("Add it in another script (880)")),
            Shortcut("suggest", ("F3", "Ctrl+L"), _("Find the heading or the linked record")),
            Shortcut("establish", ("Shift+F3",), _("Make an authority record of the heading")),
        ],
    ),
    (
        _("Subfield"),
        [
            Shortcut("add-subfield", ("Ctrl+Enter",), _("Add a subfield")),
            Shortcut("duplicate", ("Ctrl+D",), _("Duplicate")),
            Shortcut("up", ("Alt+↑",), _("Move up")),
            Shortcut("down", ("Alt+↓",), _("Move down")),
            Shortcut("remove", ("Alt+Delete",), _("Remove")),
            Shortcut("rename", ("F2",), _("Change the code")),
        ],
    ),
]
