"""How a run divides its time limit among its steps, with the reason for each share."""
