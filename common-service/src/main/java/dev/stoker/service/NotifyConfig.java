package dev.stoker.service;

import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * The webhook destinations that applications may name. In a map, the key is a destination's name, as in
 * {@code stoker.notify.url.ops}. Only the gateway needs the URLs and the secrets.
 */
@ConfigMapping(prefix = "stoker.notify")
public interface NotifyConfig {

    /** The destinations' names, in lower-case letters, digits and dashes. Absent: none. */
    Optional<Set<String>> destinations();

    /** The namespaces that may use a destination, comma-separated. Absent: all. */
    Map<String, Optional<String>> namespaces();

    /** Where a destination's messages are posted. */
    Map<String, Optional<String>> url();

    /** A destination's format, {@code json} or {@code slack}. Absent: {@code json}. */
    Map<String, Optional<String>> format();

    /** The key with which a destination's messages are signed. The format {@code json} requires one. */
    Map<String, Optional<String>> secret();

    /** The dashboard's address, for the link in each message. Absent: the gateway's port on {@code localhost}. */
    Optional<String> dashboardUrl();

    /** How long after its event a message is still tried. */
    @WithDefault("24h")
    Duration giveUpAfter();

    /** A destination's entry in one of the maps. The name of an environment variable cannot tell a dash from a dot. */
    static Optional<String> of(Map<String, Optional<String>> setting, String destination) {
        return Optional.ofNullable(setting.getOrDefault(destination, setting.get(destination.replace('-', '.'))))
                .flatMap(value -> value)
                .map(String::strip)
                .filter(value -> !value.isEmpty());
    }
}
