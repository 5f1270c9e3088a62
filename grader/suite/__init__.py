"""What an assignment is written in: tasks, checks, scripts and expectations."""
