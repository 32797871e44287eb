package dev.stoker.gc.streams;

import dev.stoker.gc.GcConfig;
import dev.stoker.service.TopicKeeper;
import jakarta.inject.Singleton;
import java.util.Optional;

/** Makes gc the service that keeps the topics. */
@Singleton
final class GcTopicKeeper implements TopicKeeper {
    private final GcConfig config;

    GcTopicKeeper(GcConfig config) {
        this.config = config;
    }

    @Override
    public Optional<String> acceptedLoss() {
        return config.acceptLoss();
    }
}
