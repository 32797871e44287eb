package dev.stoker.engine;

import dev.stoker.events.Topic;
import dev.stoker.events.TopicRecord;
import org.jspecify.annotations.Nullable;

/** A record to publish; without a value, a tombstone. */
public record Output(Topic topic, String key, @Nullable TopicRecord value) {}
