package dev.stoker.gc.lifecycle;

/** The last status revision, event sequence and attempt number given out. None starts over while a uid lives. */
record Counters(long revision, long sequence, int attempt) {
    static final Counters ZERO = new Counters(0, 0, 0);
}
