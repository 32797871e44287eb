package dev.stoker.gc.streams;

/** A record is larger than its topic takes. */
final class TooLargeException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** Room for the longest key and for what Kafka puts around a record. */
    private static final int OVERHEAD = 2048;

    private TooLargeException(String message) {
        super(message);
    }

    static void check(byte[] value, int limit, String topic) {
        if (value.length > limit - OVERHEAD) {
            throw new TooLargeException(
                    "it needs a record of %d bytes in %s, where the limit is %d. Make the manifest or the upload smaller, or raise max.message.bytes, which counts up to 8 MiB"
                            .formatted(value.length + OVERHEAD, topic, limit));
        }
    }
}
