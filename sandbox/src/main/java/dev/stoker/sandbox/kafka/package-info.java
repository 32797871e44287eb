/** A real Kafka broker as a child process. */
@NullMarked
package dev.stoker.sandbox.kafka;

import org.jspecify.annotations.NullMarked;
