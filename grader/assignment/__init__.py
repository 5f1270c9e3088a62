"""An assignment: a folder with assignment.toml, which may extend a built-in or another folder."""
