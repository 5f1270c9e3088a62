import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.PriorityQueue;

/** A Huffman file compressor. A compressed file is 256 counts, then the bits. */
public class Huffman {
    record Node(int weight, int value, Node left, Node right) implements Comparable<Node> {
        public int compareTo(Node other) {
            return Integer.compare(weight, other.weight);
        }
    }

    static Node tree(int[] counts) {
        var forest = new PriorityQueue<Node>();
        for (int value = 0; value < 256; value++)
            if (counts[value] > 0) forest.add(new Node(counts[value], value, null, null));
        while (forest.size() > 1) {
            Node left = forest.poll(), right = forest.poll();
            forest.add(new Node(left.weight + right.weight, 0, left, right));
        }
        return forest.poll();
    }

    static String[] words(Node node, String path, String[] words) {
        if (node == null) return words;
        if (node.left == null) words[node.value] = path.isEmpty() ? "0" : path;
        words(node.left, path.concat("0"), words);
        return words(node.right, path.concat("1"), words);
    }

    static void table(byte[] data) {
        String[] words = words(tree(Counts.of(data)), "", new String[256]);
        for (int value = 0; value < 256; value++)
            if (words[value] != null) System.out.println(value + " " + words[value]);
    }

    static byte[] compress(byte[] data) {
        int[] counts = Counts.of(data);
        String[] words = words(tree(counts), "", new String[256]);
        var bits = new BitSet();
        int place = 0;
        for (byte value : data)
            for (char bit : words[value & 255].toCharArray()) bits.set(place++, bit == '1');
        byte[] payload = bits.toByteArray();
        var file = ByteBuffer.allocate(4 * 256 + payload.length);
        for (int count : counts) file.putInt(count);
        return file.put(payload).array();
    }

    static byte[] expand(byte[] data) {
        var file = ByteBuffer.wrap(data);
        int[] counts = new int[256];
        for (int value = 0; value < 256; value++) counts[value] = file.getInt();
        Node root = tree(counts);
        var bits = BitSet.valueOf(file);
        byte[] restored = new byte[root == null ? 0 : root.weight];
        for (int done = 0, place = 0; done < restored.length; done++) {
            Node node = root;
            while (node.left != null) node = bits.get(place++) ? node.right : node.left;
            restored[done] = (byte) node.value;
        }
        return restored;
    }

    public static void main(String[] args) throws Exception {
        byte[] data = Files.readAllBytes(Path.of(args[1]));
        switch (args[0]) {
            case "table" -> table(data);
            case "compress" -> Files.write(Path.of(args[2]), compress(data));
            case "expand" -> Files.write(Path.of(args[2]), expand(data));
            default -> throw new IllegalArgumentException(args[0]);
        }
    }
}
