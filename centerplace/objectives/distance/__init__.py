"""The p-median problem that keeps the promise: the least weighted mean distance to the nearest center."""
