"""The acoustics of Daynight: a site document goes in, an assessment comes out.

The names exported here are the package's public surface; its modules may change.
"""

from calc_engine.assessment.assess import assess
from calc_engine.assessment.result import Assessment
from calc_engine.common.errors import InputError
from calc_engine.document.reading import read_site
from calc_engine.document.site import Site
from calc_engine.l10.assess import assess_l10
from calc_engine.l10.document import L10Site, read_l10
from calc_engine.l10.result import L10Result
from calc_engine.version import __version__

__all__ = [
    "Assessment", "InputError", "L10Result", "L10Site", "Site", "__version__", "assess", "assess_l10", "read_l10",
    "read_site",
]  # fmt: skip
