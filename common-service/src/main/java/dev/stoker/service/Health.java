package dev.stoker.service;

import java.util.Optional;
import org.eclipse.microprofile.health.HealthCheckResponse;

/** The one shape of Stoker's health checks. */
public final class Health {
    private Health() {}

    /** Up without trouble; otherwise down, with the trouble as its {@code reason}. */
    public static HealthCheckResponse of(String name, Optional<String> trouble) {
        return trouble.map(reason -> HealthCheckResponse.named(name)
                        .down()
                        .withData("reason", reason)
                        .build())
                .orElseGet(() -> HealthCheckResponse.up(name));
    }
}
