#define put_bit(out, bit) fputc('0' + (bit), out)
#define flush_bits(out)
#define get_bit(in) (fgetc(in) == '1')
