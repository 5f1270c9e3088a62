"""The rules, inputs, properties and mistakes that all the Huffman assignments share."""
