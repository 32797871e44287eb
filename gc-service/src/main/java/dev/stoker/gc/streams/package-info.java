/** Runs the lifecycle in Kafka Streams: stores, timers, transactions, health and metrics. */
@NullMarked
package dev.stoker.gc.streams;

import org.jspecify.annotations.NullMarked;
