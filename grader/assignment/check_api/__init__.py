"""The API for writing checks: tasks, cases, scripts and expectations."""
