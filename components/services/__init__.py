"""What lasts as long as the app: the caches, the library of data sets, and the logs."""
