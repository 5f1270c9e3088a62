"""What runs the grader elsewhere: autograders for course sites, and a guard for the action."""
