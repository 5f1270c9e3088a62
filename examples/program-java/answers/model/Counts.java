/** How often each byte value occurs. */
class Counts {
    static int[] of(byte[] data) {
        int[] counts = new int[256];
        for (byte value : data) counts[value & 255]++;
        return counts;
    }
}
