"""Road traffic by the EPA manual: Calculation of Day-Night Levels Resulting from Highway Traffic (1982)."""
