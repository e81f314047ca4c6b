"""A meter's log. `log` gives its levels, from the `source` that is found in the file and its `timeline`."""
