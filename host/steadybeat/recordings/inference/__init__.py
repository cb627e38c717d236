"""Working out what the columns of a table hold, in which units, and when."""
