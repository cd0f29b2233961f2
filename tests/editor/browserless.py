"""The editor's form as a browser would send it."""

from html.parser import HTMLParser
from urllib.parse import urlencode


class Form(HTMLParser):
    def __init__(self, client, address):
        super().__init__()
        self.client, self.address, self.pairs = client, address, []
        self._inside, self._open = False, None
        self.feed(client.get(address).text)

    def handle_starttag(self, tag, attributes):
        found = dict(attributes)
        if tag == "form":
            self._inside = found.get("id") == "editor"
        elif self._inside and tag in ("input", "textarea", "select"):
            self.pairs.append([found["name"], found.get("value", "")])
            self._open = tag
        elif self._inside and tag == "option" and "selected" in found:
            self.pairs[-1][1] = found["value"]

    def handle_endtag(self, tag):
        self._open = None if tag == "textarea" else self._open
        self._inside &= tag != "form"

    def handle_data(self, data):
        if self._open == "textarea":
            self.pairs[-1][1] += data

    def replace(self, old, new):
        next(pair for pair in self.pairs if pair[1] == old)[1] = new
        return self

    def set(self, name, value):
        next(pair for pair in self.pairs if pair[0] == name)[1] = value
        return self

    def add(self, **values):
        self.pairs += [[name.replace("_", "-"), value] for name, value in values.items()]
        return self

    def send(self, **options):
        kind = "application/x-www-form-urlencoded"
        return self.client.post(
            self.address, urlencode(list(map(tuple, self.pairs))), kind, **options
        )
