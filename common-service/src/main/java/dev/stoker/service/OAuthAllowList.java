package dev.stoker.service;

import io.quarkus.runtime.StartupEvent;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import jakarta.interceptor.Interceptor;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Collectors;

/**
 * Lets Kafka's clients use the OAuth URL and files that the {@code kafka.*} settings name. Kafka 4 refuses any that a
 * system property does not list as well, to protect programs whose users supply client settings. Here only the
 * administrator does. A list that the administrator has set stays as it is.
 */
@Singleton
class OAuthAllowList {
    static final String URLS = "org.apache.kafka.sasl.oauthbearer.allowed.urls";
    static final String FILES = "org.apache.kafka.sasl.oauthbearer.allowed.files";

    /** Before anything else that starts, and so before the first client logs in. */
    void start(@Observes @Priority(Interceptor.Priority.PLATFORM_BEFORE) StartupEvent event, KafkaClients clients) {
        allow(clients.settings(), System.getProperties());
    }

    static void allow(Map<String, Object> settings, Properties system) {
        Map.of(URLS, ".url", FILES, ".file").forEach((list, ending) -> {
            String named = settings.entrySet().stream()
                    .filter(setting -> setting.getKey().startsWith("sasl.oauthbearer.")
                            && setting.getKey().endsWith(ending))
                    .map(setting -> setting.getValue().toString().strip())
                    .sorted()
                    .collect(Collectors.joining(","));
            if (!named.isEmpty()) {
                system.putIfAbsent(list, named);
            }
        });
    }
}
