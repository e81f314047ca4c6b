"""Each limit of the design, at its real size, is refused in words by a command that may use only 2 GB."""

import json
import sys

import pytest

from tests.documents import ROOT
from tests.noiseapp.oversized import CAPPED, DOCUMENTS, FILES, MAPS, TABLES, UPLOADS, cases
from tests.serving import daynight

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces a cap on memory")
COMMANDS = {
    "assess": DOCUMENTS | {"upload": "100 MB", "brackets": "1 MB"},
    "batch": TABLES | UPLOADS,
    "import --kind horn": MAPS | UPLOADS,
    "levels --ground soft": MAPS,
}


@pytest.mark.parametrize(("command", "name", "words"), cases(COMMANDS))
def test_a_command_refuses(command, name, words):
    done = daynight(*command.split(), "-", stdin=FILES[name](), command=CAPPED)
    assert (done.returncode, done.stdout) == (2, b""), done.stderr[-500:]
    assert words in done.stderr.decode()


def test_too_large_a_grid_is_refused_by_the_command(tmp_path):
    scene = daynight(
        "import", ROOT / "examples/road.geojson", "--kind", "road", "--field", "adt=AADT", "--set", "speed_mph=45"
    ).stdout
    area = {"type": "Polygon", "coordinates": [[[-100.5, 40.5], [-100.4, 40.5], [-100.4, 40.6], [-100.5, 40.5]]]}
    scene = json.loads(scene)
    scene["features"].append({"type": "Feature", "properties": {"kind": "study_area"}, "geometry": area})
    options = "--ground", "soft", "--spacing-ft", "1", "--out", tmp_path
    done = daynight("map", "-", *options, stdin=json.dumps(scene), command=CAPPED)
    assert done.returncode == 2
    assert "25,000,000" in done.stderr
