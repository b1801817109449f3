"""A writer for each kind of file. None decides what a document says."""
