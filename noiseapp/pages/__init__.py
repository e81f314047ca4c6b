"""The pages of projects, roadways, sites and scenarios."""
