"""The road and rail methods of HUD's Noise Assessment Guidelines."""
