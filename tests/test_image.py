"""What can be checked of the Docker files without Docker."""

import json
import re
import subprocess
from pathlib import Path

import pytest

from deploy.stack import COMPOSE
from tests.documents import ROOT
from tests.pdfs import text_of
from tests.serving import daynight


def test_every_container_rotates_its_log():
    for service in COMPOSE["services"].values():
        assert set(service["logging"]["options"]) == {"max-size", "max-file"}


@pytest.mark.slow
def test_the_images_fonts_draw_names_in_other_scripts(tmp_path):
    packages = re.findall(r"fonts-[\w-]+", (ROOT / "Dockerfile").read_text())
    assert packages
    if not all(Path("/usr/share/doc", package).is_dir() for package in packages):
        pytest.skip(f"install {' and '.join(packages)}")
    site = json.loads((ROOT / "examples/direct.json").read_text()) | {"name": "北京 مدينة दिल्ली กรุงเทพ"}
    daynight("assess", "-", "--pdf", pdf := tmp_path / "site.pdf", stdin=json.dumps(site)).check_returncode()
    assert "[U+" not in text_of(pdf.read_bytes())  # which stands for a letter that no font has
    fonts = subprocess.run(["pdffonts", pdf], capture_output=True, text=True).stdout
    assert re.search("Noto.*CJK", fonts)
    assert re.search("Noto.*Thai", fonts)
