/** Runs the lifecycle in Kafka Streams: stores, timers, transactions and health. */
@NullMarked
package dev.stoker.gc.streams;

import org.jspecify.annotations.NullMarked;
