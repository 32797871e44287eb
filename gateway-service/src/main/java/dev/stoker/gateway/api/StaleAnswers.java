package dev.stoker.gateway.api;

import dev.stoker.gateway.broker.Broker;
import dev.stoker.gateway.http.RequestWarnings;
import dev.stoker.spec.Fault;
import io.vertx.ext.web.Router;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.temporal.ChronoUnit;

/** While Kafka is away, reads are still answered from the read model. Each answer then says that it may be old. */
@Singleton
class StaleAnswers {

    /** After the request filter, and before any route. */
    private static final int ORDER = -890;

    void install(@Observes Router router, Broker broker) {
        router.get().order(ORDER).handler(context -> {
            broker.troubleSince()
                    .map(since -> "the gateway has had no changes from Kafka since "
                            + since.truncatedTo(ChronoUnit.SECONDS) + ", so this may be out of date")
                    .ifPresent(warning -> RequestWarnings.tellInHeader(context, new Fault("", warning, null)));
            context.next();
        });
    }
}
