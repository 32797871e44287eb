/** Reads Apache's {@code spark.apache.org/v1}. */
@NullMarked
package dev.stoker.spec.apache;

import org.jspecify.annotations.NullMarked;
