package dev.stoker.service;

import dev.stoker.kafka.OAuthAllowList;
import io.quarkus.runtime.StartupEvent;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import jakarta.interceptor.Interceptor;

/** Fills the {@link OAuthAllowList} before anything else starts, and so before the first client logs in. */
@Singleton
class OAuthStartup {
    void start(@Observes @Priority(Interceptor.Priority.PLATFORM_BEFORE) StartupEvent event, KafkaClients clients) {
        OAuthAllowList.allow(clients.settings(), System.getProperties());
    }
}
