"""A reader for each format. Each gives a `Layer`, or a `Listing` for each layer of a file that has several."""
