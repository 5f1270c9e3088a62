"""What a Moodle worksheet means for a class's grades: its states, its times and its upload.

The layout of the worksheet itself is in `grader.course.gradebook_formats`.
"""
