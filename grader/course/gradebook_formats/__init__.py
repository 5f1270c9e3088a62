"""The gradebook files of course sites, with one module for each site.

To add a site, subclass `base.GradebookFormat` in a new module and list it in `registry.FORMATS`.
The code that reads the site's download of submissions is in `grader.intake.sites`.
"""
