"""Write MarcEdit's mnemonic text (.mrk), a line a field."""

from catalog.marc import Field, Problem, Record

_ESCAPES = {
    **{code: f"{{{code:02X}}}" for code in range(0x20)},
    0x1B: "{esc}",
    ord("$"): "{dollar}",
    ord("\\"): "{bsol}",
    ord("{"): "{lcub}",
    ord("}"): "{rcub}",
}
_CODED_ESCAPES = {**_ESCAPES, ord(" "): "\\"}


def write(record: Record, problems: list[Problem]) -> str:
    lines = [f"={field.tag}  {_content(field, record.indicator_count)}" for field in record.fields]
    return "\n".join([f"=LDR  {record.leader.translate(_ESCAPES)}", *lines, "\n"])


def _content(field: Field, indicator_count: int) -> str:
    if field.is_control:
        return field.data.translate(_CODED_ESCAPES)
    indicators = field.indicators.ljust(indicator_count).translate(_CODED_ESCAPES)
    parts = [field.data, *map("".join, field.subfields)]
    return indicators + "$".join(part.translate(_ESCAPES) for part in parts)
