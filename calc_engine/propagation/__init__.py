"""What stands between a source and the observer (EPA manual, step 5 and section 5-1)."""
