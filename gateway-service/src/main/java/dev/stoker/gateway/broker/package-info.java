/** The gateway's reading end of Kafka, which tests replace. */
@NullMarked
package dev.stoker.gateway.broker;

import org.jspecify.annotations.NullMarked;
