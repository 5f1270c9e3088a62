// base: model
// fails: table.optimal, expand.round_trip, compress.size

class Counts {
    static int[] of(byte[] data) {
        int[] counts = new int[256];
        for (byte value : data) counts[value & 255] = (counts[value & 255] + 1) & Short.MAX_VALUE;
        return counts;
    }
}
