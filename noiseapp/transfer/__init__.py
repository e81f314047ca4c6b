"""Copies of roadways, sites and projects, and a project as one file."""
