/** Reads, creates and writes topics on a real Kafka. */
@NullMarked
package dev.stoker.backup.kafka;

import org.jspecify.annotations.NullMarked;
