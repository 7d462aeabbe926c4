"""What helps with a condition: plans, margins, slack tanks and draughts as read."""
