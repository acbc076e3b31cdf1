"""The distances from clients to sites while nothing has failed. Each source of them is listed in `registry`."""
