package dev.stoker.gateway.watsonx;

import dev.stoker.gateway.http.RequestWarnings;
import dev.stoker.spec.Fault;
import io.vertx.ext.web.Router;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.stream.Stream;

/** Warns of the headers that choose an instance of watsonx.data. */
@Singleton
class InstanceHeaders {

    /** After the request filter, and before any route. */
    private static final int ORDER = -880;

    void install(@Observes Router router) {
        router.route("/lakehouse/*").order(ORDER).handler(context -> {
            Stream.of("AuthInstanceId", "LhInstanceId")
                    .filter(context.request().headers()::contains)
                    .map(header -> new Fault(header, "has no effect: the engine id alone names the namespace", null))
                    .forEach(warning -> RequestWarnings.tellInHeader(context, warning));
            context.next();
        });
    }
}
