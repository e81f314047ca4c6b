"""A project's field measurements, and the methods that are calibrated against them."""
