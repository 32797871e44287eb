/** An engine without Kafka, for tests. */
@NullMarked
package dev.stoker.testkind;

import org.jspecify.annotations.NullMarked;
