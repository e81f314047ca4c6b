"""The input: a site with its sources and scenarios, and how it is read and checked."""
