"""Following a device: what is known of it now, and the files and page that are kept up to date."""
