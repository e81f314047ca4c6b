"""The kinds of source, each with its fields, its level and its worksheet."""
