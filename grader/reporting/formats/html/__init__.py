"""Parts of the HTML pages: the frame, the templates, excerpts and trees.

A `*_page` function returns a whole file that needs nothing else. A `*_body` function returns the
same content for a site's own layout. That layout must put `inline_assets()` in its head, and allow
them with `asset_policy()`.
"""
