"""The objectives `cost`, `distance` and `protected` where centers have capacities, and so clients must be assigned."""
