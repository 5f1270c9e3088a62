# base: model
# fails: expand.round_trip

import sys

write_to = write


def write(path, data):
    write_to("decoded.txt" if sys.argv[1] == "expand" else path, data)
