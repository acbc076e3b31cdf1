"""NetBox's exports of cables."""
