# fails: table, compress, expand

print "Huffman"
