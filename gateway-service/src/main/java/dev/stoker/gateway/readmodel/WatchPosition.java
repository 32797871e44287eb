package dev.stoker.gateway.readmodel;

import java.time.Instant;
import java.util.Arrays;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** How far a topic has been read: the next offset of each partition. It means the same on every replica. */
public final class WatchPosition {

    public static final WatchPosition START = new WatchPosition(new long[0]);

    private static final Pattern TEXT = Pattern.compile("\\d{1,12}+(?:-\\d{1,18}+)*+");

    /** A position as it was handed to a client. */
    public record Issued(WatchPosition position, Instant at) {}

    private final long[] next;

    private WatchPosition(long[] next) {
        this.next = next;
    }

    /** Reads what {@link #text} wrote. */
    public static Optional<Issued> parse(String text) {
        if (!TEXT.matcher(text).matches()) {
            return Optional.empty();
        }
        long[] numbers =
                Arrays.stream(text.split("-")).mapToLong(Long::parseLong).toArray();
        WatchPosition position = new WatchPosition(Arrays.copyOfRange(numbers, 1, numbers.length));
        return Optional.of(new Issued(position, Instant.ofEpochSecond(numbers[0])));
    }

    public String text(Instant now) {
        return now.getEpochSecond()
                + Arrays.stream(next).mapToObj(offset -> "-" + offset).collect(Collectors.joining());
    }

    public boolean includes(int partition, long offset) {
        return offset < next(partition);
    }

    public boolean includes(WatchPosition other) {
        return IntStream.range(0, other.next.length).allMatch(partition -> other.next[partition] <= next(partition));
    }

    /** Whether the other is further in a partition of which this one has read anything. */
    public boolean endsBefore(WatchPosition other) {
        return IntStream.range(0, next.length)
                .anyMatch(partition -> next[partition] > 0 && next[partition] < other.next(partition));
    }

    /** This position once that record has been read too. */
    public WatchPosition with(int partition, long offset) {
        long[] later = Arrays.copyOf(next, Math.max(next.length, partition + 1));
        later[partition] = Math.max(later[partition], offset + 1);
        return new WatchPosition(later);
    }

    /** The further of the two in each partition. */
    public WatchPosition with(WatchPosition other) {
        long[] later = new long[Math.max(next.length, other.next.length)];
        Arrays.setAll(later, partition -> Math.max(next(partition), other.next(partition)));
        return new WatchPosition(later);
    }

    long next(int partition) {
        return partition < next.length ? next[partition] : 0;
    }
}
