/** Calls Spark's own driver builder, cut off from this process's files, environment and network. */
@NullMarked
package dev.stoker.submitter.spark;

import org.jspecify.annotations.NullMarked;
