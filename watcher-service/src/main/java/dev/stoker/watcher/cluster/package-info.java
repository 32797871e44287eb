/** Reads pods, Events and logs from Kubernetes, and reduces them to evidence. */
@NullMarked
package dev.stoker.watcher.cluster;

import org.jspecify.annotations.NullMarked;
