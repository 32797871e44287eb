package dev.stoker.engine.intake;

/** Where a record lies, and its timestamp. */
public record Origin(String topic, int partition, long offset, long timestamp) {

    /** The id of a request that came without one. It stays with a request that moves to another place. */
    String requestId() {
        return this + "#" + timestamp;
    }

    @Override
    public String toString() {
        return topic + "-" + partition + "@" + offset;
    }
}
