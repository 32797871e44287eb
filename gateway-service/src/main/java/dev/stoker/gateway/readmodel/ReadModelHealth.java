package dev.stoker.gateway.readmodel;

import dev.stoker.service.Health;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.util.Optional;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.Liveness;
import org.eclipse.microprofile.health.Readiness;

/** The read model's part in the probes. */
@Singleton
class ReadModelHealth {

    @Produces
    @Readiness
    @Singleton
    HealthCheck caughtUp(ReadModelLoader loader) {
        return () -> Health.of(
                "read-model",
                loader.hasAll()
                        ? loader.failure()
                        : Optional.of("rebuilding from Kafka, " + loader.lag() + " offsets behind"));
    }

    /** H2 stays closed after a failed write, as on a full disk. A restart begins with a new file. */
    @Produces
    @Liveness
    @Singleton
    HealthCheck writable(ReadModelLoader loader) {
        return () -> Health.of("read-model-writable", loader.failure());
    }
}
