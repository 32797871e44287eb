package dev.stoker.cli.waiting;

import dev.stoker.cli.api.ClientBackoff;
import dev.stoker.cli.api.Gateway;
import dev.stoker.cli.api.GatewayJson;
import dev.stoker.cli.api.GatewayRefusal;
import dev.stoker.events.ApplicationKey;
import dev.stoker.events.ApplicationStatus;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Finds an application, removed or not, on a replica that may be a moment behind. */
final class RunLookup {
    private RunLookup() {}

    /** @param uid absent for the latest of that name */
    static Optional<ApplicationStatus> find(
            Gateway gateway,
            ApplicationKey key,
            @Nullable String uid,
            Predicate<ApplicationStatus> wanted,
            Consumer<Duration> sleep) {
        ClientBackoff backoff = new ClientBackoff(sleep);
        do {
            try {
                ApplicationStatus run = GatewayJson.status(gateway.run(key, uid));
                if (wanted.test(run)) {
                    return Optional.of(run);
                }
            } catch (GatewayRefusal e) {
                if (!e.isNotFound()) {
                    throw e;
                }
            }
        } while (backoff.pauseWithin(StatusWaiter.REPLICA_LAG));
        return Optional.empty();
    }
}
