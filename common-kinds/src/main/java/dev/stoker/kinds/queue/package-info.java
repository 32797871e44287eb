/** SparkQueue: it admits applications in order, within its limits. An application's side of that is in gc. */
@NullMarked
package dev.stoker.kinds.queue;

import org.jspecify.annotations.NullMarked;
