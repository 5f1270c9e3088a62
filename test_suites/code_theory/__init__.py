"""The built-in assignment `code-theory`: prefix codes, decodability and code lengths."""
