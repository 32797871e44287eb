package dev.stoker.kafka;

import java.util.Map;
import java.util.Properties;
import java.util.stream.Collectors;

/**
 * Lets Kafka's clients use the OAuth URL and files that their settings name. Kafka 4 refuses any that a
 * system property does not list as well, to protect programs whose users supply client settings. Here only the
 * administrator does. A list that the administrator has set stays as it is.
 */
public final class OAuthAllowList {
    static final String URLS = "org.apache.kafka.sasl.oauthbearer.allowed.urls";
    static final String FILES = "org.apache.kafka.sasl.oauthbearer.allowed.files";

    private OAuthAllowList() {}

    public static void allow(Map<String, ?> settings, Properties system) {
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
