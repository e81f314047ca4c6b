"""What a column's heading means, for spreadsheets, GIS files and measurements alike.

`read_heading` gives its quantity and unit. Each reader then says only which of its fields takes which quantity.
"""

from noiseapp.exchange.headings.doubts import doubt_about
from noiseapp.exchange.headings.matcher import Heading, read_heading

__all__ = ["Heading", "doubt_about", "read_heading"]
