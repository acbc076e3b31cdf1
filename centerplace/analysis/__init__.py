"""What a placement means for its clients and centers, worked out after planning."""
