/** What the services and the backup tool do alike with Kafka's clients. It needs no Quarkus. */
@NullMarked
package dev.stoker.kafka;

import org.jspecify.annotations.NullMarked;
