"""xlsx, xls and ods. Calamine reads their cells, after a scan for what it does not tell."""
