"""The planner, which joins objectives, constraints and the audit, and the `Placement` that it returns."""
