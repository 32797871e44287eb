/** Gets reports into Kafka: none is lost, and no preemption is written twice. */
@NullMarked
package dev.stoker.watcher.delivery;

import org.jspecify.annotations.NullMarked;
