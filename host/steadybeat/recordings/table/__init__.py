"""A file as columns, and the names, units and limits that every format shares."""
