"""The built-in assignment `lzw`: LZW compression and decompression."""
