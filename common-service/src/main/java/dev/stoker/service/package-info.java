/** What all four services share: their common settings, the topics, and whether Kafka is there. */
@NullMarked
package dev.stoker.service;

import org.jspecify.annotations.NullMarked;
