/** A Huffman file compressor: table IN, compress IN OUT or expand IN OUT. See handout.md. */
public class Huffman {
    public static void main(String[] args) throws Exception {
        throw new UnsupportedOperationException(args[0] + " is not implemented yet");
    }
}
