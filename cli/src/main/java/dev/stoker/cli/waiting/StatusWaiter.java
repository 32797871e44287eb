package dev.stoker.cli.waiting;

import dev.stoker.cli.api.ClientBackoff;
import dev.stoker.cli.api.Gateway;
import dev.stoker.cli.api.GatewayJson;
import dev.stoker.cli.api.ResumingWatch;
import dev.stoker.cli.api.Selection;
import dev.stoker.events.ApplicationKey;
import dev.stoker.events.ApplicationStatus;
import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Watches one application, by its uid, until a status satisfies a condition.
 *
 * <p>The watch may land on a replica that has not heard of the write before it. So absence, or another application
 * under the name, means removal at once only if this watch has seen the application; else after a short wait.
 */
final class StatusWaiter {
    private static final Duration REPLICA_LAG = Duration.ofSeconds(4);

    private final ApplicationKey key;
    private final Predicate<ApplicationStatus> satisfied;
    private @Nullable ApplicationStatus latest;
    private boolean seen;

    StatusWaiter(WaitTarget target, Predicate<ApplicationStatus> satisfied) {
        this.key = target.key();
        this.latest = target.known();
        this.satisfied = satisfied;
    }

    /** The status that satisfied the condition; absent where the application is gone, or never was. */
    @Nullable
    ApplicationStatus await(Gateway gateway, ClientBackoff backoff, Consumer<String> notes) {
        if (latest != null && satisfied.test(latest)) {
            return latest;
        }
        do {
            try (ResumingWatch watch = gateway.watch(Selection.of(key), null, notes)) {
                if (follow(watch)) {
                    return latest;
                }
            }
        } while (!seen && latest != null && !latest.deleting() && backoff.pauseWithin(REPLICA_LAG));
        return null;
    }

    boolean hasExisted() {
        return latest != null;
    }

    private boolean follow(ResumingWatch watch) {
        boolean present = false;
        while (true) {
            ResumingWatch.Change change = watch.next();
            switch (change.kind()) {
                case STATUS -> {
                    ApplicationStatus status = GatewayJson.status(change.document());
                    if (latest != null && !latest.uid().equals(status.uid())) {
                        return false;
                    }
                    present = true;
                    seen = true;
                    if (latest == null || status.revision() > latest.revision()) {
                        latest = status;
                        if (satisfied.test(status)) {
                            return true;
                        }
                    }
                }
                case RESET -> present = false;
                case SYNCED -> {
                    if (!present) {
                        return false;
                    }
                }
                case REMOVED, LEFT -> {
                    return false;
                }
                case TRANSITION -> {}
            }
        }
    }
}
