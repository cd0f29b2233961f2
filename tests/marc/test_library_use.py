import re
import subprocess
import sys

from catalog.resources import ROOT
from tests.making import kobzar, pack


def test_the_documented_example_runs_without_django(tmp_path):
    [example] = re.findall("```python\n(.*?)```", (ROOT / "docs/codec.md").read_text(), re.DOTALL)
    (tmp_path / "old.mrc").write_bytes(pack(kobzar(charset="0189"), "cp1251"))
    program = f"import sys; sys.modules['django'] = None; sys.path[0] = {str(ROOT)!r}\n{example}"
    subprocess.run([sys.executable, "-c", program], cwd=tmp_path, check=True)
    assert (tmp_path / "new.mrc").read_bytes() == pack(kobzar())
