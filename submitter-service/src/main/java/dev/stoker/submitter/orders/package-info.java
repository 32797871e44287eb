/** Reads the orders of this replica's partitions, and knows which of them are still to do. */
@NullMarked
package dev.stoker.submitter.orders;

import org.jspecify.annotations.NullMarked;
