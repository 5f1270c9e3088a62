# Objects that are fed one item at a time, with phrases as tuples of ints.


class Encoder:
    def __init__(self):
        self.known = {(n,): n for n in range(256)}
        self.pending = ()

    def feed(self, byte):
        if self.pending + (byte,) not in self.known:
            self.known[self.pending + (byte,)] = len(self.known)
            yield from self.flush()
        self.pending += (byte,)

    def flush(self):
        if self.pending:
            yield self.known[self.pending]
        self.pending = ()


class Decoder:
    def __init__(self):
        self.known = {n: (n,) for n in range(256)}
        self.last = None

    def feed(self, code):
        try:
            phrase = self.known[code]
        except KeyError:
            phrase = (*self.last, self.last[0])
        if self.last is not None:
            self.known[len(self.known)] = (*self.last, phrase[0])
        self.last = phrase
        return phrase


def lzw_compress(data):
    encoder = Encoder()
    return [code for byte in data for code in encoder.feed(byte)] + list(encoder.flush())


def lzw_decompress(codes):
    decoder = Decoder()
    return bytes(byte for code in codes for byte in decoder.feed(code))
