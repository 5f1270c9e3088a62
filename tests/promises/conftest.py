collect_ignore = ["samples"]  # it holds a kit's and a course's own test files
