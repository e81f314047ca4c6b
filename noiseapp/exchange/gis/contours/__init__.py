"""Airport contours that are published as lines. `areas` joins them into rings, and closes those that are cut."""
