package dev.stoker.cli.waiting;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.cli.api.ClientBackoff;
import dev.stoker.cli.api.Gateway;
import dev.stoker.cli.api.ResumingWatch;
import dev.stoker.cli.api.Selection;
import dev.stoker.events.Status;
import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Watches one object, by its uid, until a status satisfies a condition.
 *
 * <p>The watch may land on a replica that has not heard of the write before it. So absence, or another object
 * under the name, means removal at once only if this watch has seen the object; else after a short wait.
 */
final class StatusWaiter<S extends Status> {
    static final Duration REPLICA_LAG = Duration.ofSeconds(4);

    private final Selection selection;
    private final Function<JsonNode, S> reader;
    private final Predicate<S> satisfied;
    private @Nullable S latest;
    private boolean seen;

    /** @param known as in {@link WaitTarget} */
    StatusWaiter(Selection selection, Function<JsonNode, S> reader, @Nullable S known, Predicate<S> satisfied) {
        this.selection = selection;
        this.reader = reader;
        this.latest = known;
        this.satisfied = satisfied;
    }

    /** The status that satisfied the condition; absent where the object is gone, or never was. */
    @Nullable
    S await(Gateway gateway, ClientBackoff backoff, Consumer<String> notes) {
        if (latest != null && satisfied.test(latest)) {
            return latest;
        }
        do {
            try (ResumingWatch watch = gateway.watch(selection, null, notes)) {
                if (follow(watch)) {
                    return latest;
                }
            }
        } while (!seen && latest != null && !latest.deleting() && backoff.pauseWithin(REPLICA_LAG));
        return null;
    }

    /** The last status that it knew of; absent where the object never was. */
    @Nullable
    S latest() {
        return latest;
    }

    private boolean follow(ResumingWatch watch) {
        boolean present = false;
        while (true) {
            ResumingWatch.Change change = watch.next();
            switch (change.kind()) {
                case STATUS -> {
                    S status = reader.apply(change.document());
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
