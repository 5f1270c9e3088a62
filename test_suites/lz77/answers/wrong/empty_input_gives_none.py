# base: model
# fails: lz_compress.empty, lz_decompress.empty, inter_to_bin.empty, bin_to_inter.empty


def unless_empty(function):
    return lambda given, *bounds: function(given, *bounds) if given else None


lz_compress = unless_empty(lz_compress)
lz_decompress = unless_empty(lz_decompress)
inter_to_bin = unless_empty(inter_to_bin)
bin_to_inter = unless_empty(bin_to_inter)
