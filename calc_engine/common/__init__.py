"""What every part of the engine uses: levels, fields, errors, worksheets, printed tables, and what a source is."""
