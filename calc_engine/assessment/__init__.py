"""The output: a site's sources added up and judged, with its warnings and fixes."""
