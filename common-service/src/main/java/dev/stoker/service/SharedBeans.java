package dev.stoker.service;

import dev.stoker.spec.ExposurePolicy;
import dev.stoker.spec.ReaderSettings;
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
    ReaderSettings readerSettings(StokerConfig config, ExposureConfig exposure) {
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
                config.defaultImage(), images, config.namespaces().orElse(Set.of()), policy);
    }
}
