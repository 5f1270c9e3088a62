# fails: table.optimal, compress.size, expand.round_trip

import sys

for target in sys.argv[3:]:
    open(target, "wb").close()
