"""The layouts of course sites' downloads: one module for each site.

To add a site:

1. Add a module here with a function `list_submissions(children)`. It gets the files and folders at
   the top of a download, and returns a `SiteListing`: an entry for each submission that it
   recognises, and the children that it does not. `moodle` is a short example, and `common` has
   helpers for names that follow a pattern.
2. Register that function in `registry.SITES`.
3. Add the site's name to `grader.core.submission.Site`, so that its receipts can use it.
4. Add a test to tests/intake/test_downloads.py, and a row to docs/staff/intake.md.

`plain` is not registered. It takes all the children that no site recognises.
"""
