"""What a browser would send for the editor's form."""

from html.parser import HTMLParser


class Inputs(HTMLParser):
    """`pairs` are names and values. With `inside`, the HTML is a part of the form already."""

    def __init__(self, html: str, inside: bool = False) -> None:
        super().__init__()
        self.pairs: list[list[str]] = []
        self._inside, self._open = inside, False
        self.feed(html)

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        found = {name: value or "" for name, value in attrs}
        if tag == "form":
            self._inside = found.get("id") == "editor"
        elif self._inside and tag in ("input", "textarea"):
            self.pairs.append([found["name"], found.get("value", "")])
            self._open = tag == "textarea"

    def handle_endtag(self, tag: str) -> None:
        self._open &= tag != "textarea"
        self._inside &= tag != "form"

    def handle_data(self, data: str) -> None:
        if self._open:
            self.pairs[-1][1] += data
