"""The built-in assignment `huffman-program`: a file compressor that is run as a command."""
