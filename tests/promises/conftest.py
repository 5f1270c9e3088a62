collect_ignore = ["samples"]  # a kit and staff's tests lie there
