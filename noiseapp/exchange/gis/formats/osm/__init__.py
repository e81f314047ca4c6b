"""OpenStreetMap: `text` and `pbf` read a file into an `Extract`, which `layers` sorts by its `tags`."""
