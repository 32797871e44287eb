package dev.stoker.gc.streams;

import dev.stoker.gc.GcConfig;
import dev.stoker.service.topics.TopicOwner;
import jakarta.inject.Singleton;
import java.util.Optional;

/** Makes gc the service that keeps the topics. */
@Singleton
final class GcTopicOwner implements TopicOwner {
    private final GcConfig config;

    GcTopicOwner(GcConfig config) {
        this.config = config;
    }

    @Override
    public Optional<String> acceptedLoss() {
        return config.acceptLoss();
    }
}
