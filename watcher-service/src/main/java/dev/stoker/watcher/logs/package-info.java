/** Reads drivers' logs from Kubernetes, and keeps them in Kafka. */
@NullMarked
package dev.stoker.watcher.logs;

import org.jspecify.annotations.NullMarked;
