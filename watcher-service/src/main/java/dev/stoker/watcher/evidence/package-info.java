/** The little that the watcher keeps of a pod and of its Events. */
@NullMarked
package dev.stoker.watcher.evidence;

import org.jspecify.annotations.NullMarked;
