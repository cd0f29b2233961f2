import pytest

from catalog.marc import paths
from tests.making import kieu, kobzar


@pytest.mark.parametrize(
    ("source", "expression", "found"),
    [
        (kieu(), "260ca", ["Hà Nội :", "1965."]),
        (kieu(), "1XXa", ["Nguyễn Du,"]),
        (kieu(), "264c:008[7-10]:LDR[6]", ["1965", "a"]),
        (kobzar(), "100a[22-24]", ["ukr"]),
        (kobzar(), "801|#0|b", ["НБУВ"]),
        (kobzar(), "801|*2|b", []),
    ],
)
def test_paths(source, expression, found):
    assert list(paths.values(source, expression)) == found


def test_a_malformed_path_is_refused():
    with pytest.raises(ValueError, match="245\\$a"):
        paths.parse("245$a")
