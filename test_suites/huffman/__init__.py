"""What the Huffman assignments share: rules, inputs, properties and misconceptions."""
