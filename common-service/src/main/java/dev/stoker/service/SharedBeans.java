package dev.stoker.service;

import dev.stoker.spec.ExposurePolicy;
import dev.stoker.spec.ReaderSettings;
import dev.stoker.spec.Subscription;
import dev.stoker.spec.kubernetes.Names;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What is passed in rather than looked up. */
@Singleton
class SharedBeans {

    @Produces
    @Singleton
    Clock clock() {
        return Clock.tickMillis(ZoneOffset.UTC);
    }

    @Produces
    @Singleton
    ReaderSettings readerSettings(StokerConfig config, ExposureConfig exposure, NotifyConfig notify) {
        Map<String, String> images = new HashMap<>();
        for (String entry : config.imagesByVersion().orElse(List.of())) {
            int equals = entry.indexOf('=');
            if (equals < 1 || equals == entry.length() - 1) {
                throw new IllegalArgumentException(
                        "stoker.images-by-version: expected VERSION=IMAGE, found \"" + entry + "\"");
            }
            images.put(
                    entry.substring(0, equals).strip(),
                    entry.substring(equals + 1).strip());
        }
        ExposurePolicy policy = new ExposurePolicy(
                exposure.serviceTypes().orElse(Set.of()),
                exposure.hosts().orElse(Set.of()),
                exposure.ingressClasses().orElse(Set.of()),
                exposure.annotations().orElse(Set.of()),
                exposure.unrestrictedNamespaces().orElse(Set.of()));
        return new ReaderSettings(
                config.defaultImage(), images, config.namespaces().orElse(Set.of()), policy, destinations(notify));
    }

    private static Map<String, Set<String>> destinations(NotifyConfig config) {
        Map<String, Set<String>> namespaces = new HashMap<>();
        for (String name : config.destinations().orElse(Set.of())) {
            if (!Names.isDnsLabel(name)) {
                throw new IllegalArgumentException(
                        "stoker.notify.destinations: expected names of at most 63 lower-case letters, digits and dashes");
            }
            namespaces.put(
                    name,
                    Set.copyOf(Subscription.words(
                            NotifyConfig.of(config.namespaces(), name).orElse(null))));
        }
        return namespaces;
    }
}
