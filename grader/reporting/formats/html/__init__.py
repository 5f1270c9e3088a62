"""The HTML format.

`report` renders one report, with the help of `excerpts` and `trees`. `page` has the templates'
environment and the style sheet, which the class dashboard and the service also use.

A `*_page` function returns a self-contained file. A `*_body` function returns the same content for
a site's own layout. That layout must put `inline_assets()` in its head, and allow them with
`asset_policy()`.
"""
