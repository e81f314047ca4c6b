"""Writes to stored projects, and stored sites as documents for the engine."""
