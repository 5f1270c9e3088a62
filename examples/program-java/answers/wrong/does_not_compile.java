// fails: table, compress, expand

public class Huffman {
    public static void main(String[] args) {
        int count = "many";
    }
}
