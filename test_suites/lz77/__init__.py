"""The built-in assignment `lz77`: LZ77 compression, and its tokens as bits."""
