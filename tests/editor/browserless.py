"""The editor's form as a browser would send it."""

import json
from urllib.parse import urlencode

from catalog import store
from tests.making import lines
from tools.inputs import Inputs

_OF_THE_PAGE = ("format", "version", "copy", "draft", "sequence", "resumed", "ask", "complete")


class Rearranged(Inputs):
    """The sheet after a change. A row that the server says to keep comes from `earlier`."""

    def __init__(self, html, earlier):
        self._earlier = earlier
        super().__init__(html, inside=True)

    def handle_starttag(self, tag, attrs):
        super().handle_starttag(tag, attrs)
        if key := dict(attrs).get("data-kept"):
            role = "partner" if ["partner", key] in self._earlier else "field"
            self.pairs += [[role, key], *(p for p in self._earlier if p[0].startswith(f"{key}-"))]


class Form:
    def __init__(self, client, address):
        self.client, self.address, self.page = client, address, client.get(address)
        self.pairs = Inputs(self.page.text).pairs

    def get(self, name):
        return next(value for found, value in self.pairs if found == name)

    def replace(self, old, new):
        next(pair for pair in self.pairs if pair[1] == old)[1] = new
        return self

    def set(self, name, value):
        next(pair for pair in self.pairs if pair[0] == name)[1] = value
        return self

    def retype(self, old, new):
        """In the text view."""
        assert old in self.get("text")
        return self.set("text", self.get("text").replace(old, new))

    def add(self, **values):
        self.pairs += [[name.replace("_", "-"), value] for name, value in values.items()]
        return self

    def as_draft(self, sequence, token="a" * 32):
        return self.set("draft", token).set("sequence", str(sequence))

    def ask(self, ending, more=None, **options):
        body = urlencode([*map(tuple, self.pairs), *(more or {}).items()])
        kind = "application/x-www-form-urlencoded"
        return self.client.post(self.address.partition("?")[0] + ending, body, kind, **options)

    def send(self, **options):
        return self.ask("", **options)

    def change(self, do, **values):
        self.answer = self.ask("change/", {"do": do, **values})
        assert self.answer.status_code == 200
        kept = [pair for pair in self.pairs if pair[0] in _OF_THE_PAGE]
        self.pairs = kept + Rearranged(self.answer.text, self.pairs).pairs
        return self

    def problems(self):
        """By code, the spot of each."""
        shown = self.ask("check/").context["checked"].shown
        return {found.problem.code: json.loads(spot) for found, spot in shown}

    def lines(self):
        """What the text view would show, after the leader."""
        return (
            self.ask("change/", {"do": "switch", "value": "text"}).context["text"].split("\n")[1:]
        )


def editor(desk, record_id, query=""):
    return Form(desk, f"/records/{record_id}/edit/{query}")


def saved(record_id, tag=None):
    return lines(store.load(record_id)[1], tag)
