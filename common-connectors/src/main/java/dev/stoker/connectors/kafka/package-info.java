/** Writing records to the topics, and reading topics from their beginning. */
@NullMarked
package dev.stoker.connectors.kafka;

import org.jspecify.annotations.NullMarked;
