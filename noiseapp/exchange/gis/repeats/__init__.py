"""What a layer has twice: duplicates, several years of one road, and both carriageways with one count."""
