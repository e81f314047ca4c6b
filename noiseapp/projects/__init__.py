"""The tables of a project. `noiseapp.storage` writes to them."""
