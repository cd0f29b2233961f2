"""What a record says about its own encoding: leader/09, or positions of UNIMARC's 100 $a."""

from catalog.marc import formats, paths
from catalog.marc.record import Record


def declares(record: Record, format: str, encoding: str) -> bool:
    """Whether the record states this encoding, or has no place in which to state one."""
    charset = formats.get(format).charset
    stated = next(paths.values(record, charset["path"]), "")
    code: str = charset["codes"].get(encoding, charset["other"])
    if len(stated) < max(len(code), 1):
        return True
    return stated.startswith(code) if code else stated.isspace()


def declare(record: Record, format: str, encoding: str) -> Record:
    """The record with its declaration made true. The argument is left alone."""
    if declares(record, format, encoding):
        return record
    charset = formats.get(format).charset
    return _overwrite(record, format, charset["codes"].get(encoding, charset["other"]))


def undeclared(record: Record, format: str) -> Record:
    """The record with a blank declaration, for comparing content across encodings."""
    return _overwrite(record, format, "")


def _overwrite(record: Record, format: str, code: str) -> Record:
    [path] = paths.parse(formats.get(format).charset["path"])

    def patched(text: str) -> str:
        width = len(text[path.positions])
        start = path.positions.start
        return text[:start] + code.ljust(width)[:width] + text[start + width :]

    if path.tag == paths.LEADER:
        return Record(patched(record.leader), record.fields)
    fields = list(record.fields)
    for at, field in enumerate(fields):
        if field.tag != path.tag:
            continue
        for index, (subfield, value) in enumerate(field.subfields):
            if subfield in path.codes:
                fields[at] = field.copy()
                fields[at].subfields[index] = (subfield, patched(value))
                return Record(record.leader, fields)
    return record
