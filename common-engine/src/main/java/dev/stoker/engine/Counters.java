package dev.stoker.engine;

/**
 * The last status revision, event sequence and attempt number given out. None starts over while a uid lives. A stored format.
 *
 * @param attempt 0 for a kind without attempts
 */
public record Counters(long revision, long sequence, int attempt) {
    public static final Counters ZERO = new Counters(0, 0, 0);

    public Counters nextRevision() {
        return new Counters(revision + 1, sequence, attempt);
    }

    public Counters nextEvent() {
        return new Counters(revision, sequence + 1, attempt);
    }

    public Counters atAttempt(int number) {
        return new Counters(revision, sequence, number);
    }
}
