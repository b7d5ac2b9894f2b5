"""One reader for each layout. Each accounts for every line, or says which it cannot."""
