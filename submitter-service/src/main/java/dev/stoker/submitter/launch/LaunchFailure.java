package dev.stoker.submitter.launch;

/** How an order goes on after a turn has failed. */
enum LaunchFailure {
    /** Try again, and report nothing: the cause is Kafka itself, or about to pass. */
    SILENT,
    /** Try again, and report the cause from the second failure on: one dropped connection is normal. */
    TRANSIENT,
    /** Try again, and report the cause. */
    BLOCKED,
    /** Trying again would not help. */
    REFUSED
}
