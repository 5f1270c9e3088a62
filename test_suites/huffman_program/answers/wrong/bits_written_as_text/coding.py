# base: model
# fails: compress.size
# mistake: bits-as-text

pack, unpack = str.encode, bytes.decode
