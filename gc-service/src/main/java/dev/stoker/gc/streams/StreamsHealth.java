package dev.stoker.gc.streams;

import dev.stoker.service.Health;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.util.Optional;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.Liveness;
import org.eclipse.microprofile.health.Readiness;

/** Ready once this replica has restored its state and decides; alive for as long as it keeps trying to. */
@Singleton
final class StreamsHealth {

    @Produces
    @Singleton
    @Readiness
    HealthCheck deciding(StreamsRunner runner) {
        return () -> Health.of("streams", runner.trouble());
    }

    @Produces
    @Singleton
    @Liveness
    HealthCheck trying(StreamsRunner runner) {
        return () -> Health.of(
                "streams-runner", runner.gaveUp() ? Optional.of("it has ended; see the log") : Optional.empty());
    }
}
