package dev.stoker.cli.waiting;

import dev.stoker.cli.api.Gateway;
import dev.stoker.cli.api.GatewayJson;
import dev.stoker.cli.api.Matches;
import dev.stoker.cli.api.ObjectKind;
import dev.stoker.cli.api.ResumingWatch;
import dev.stoker.cli.api.Selection;
import dev.stoker.events.ApplicationKey;
import dev.stoker.events.ApplicationStatus;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Follows many applications of a list over one connection, since a watch for each would use up the server's. */
final class SharedWatch {

    private static final class Awaited {
        final CompletableFuture<Optional<ApplicationStatus>> outcome = new CompletableFuture<>();
        final Predicate<ApplicationStatus> satisfied;
        final String uid;
        long revision = -1;

        Awaited(String uid, Predicate<ApplicationStatus> satisfied) {
            this.uid = uid;
            this.satisfied = satisfied;
        }
    }

    private final Map<ApplicationKey, Awaited> pending = new HashMap<>();

    /** The status that satisfies the condition; empty where the application is gone. Call it before {@link #follow}. */
    CompletableFuture<Optional<ApplicationStatus>> add(
            ApplicationStatus known, Predicate<ApplicationStatus> satisfied) {
        Awaited awaited = new Awaited(known.uid(), satisfied);
        pending.put(known.key(), awaited);
        see(known);
        return awaited.outcome;
    }

    /** Blocks until all have an outcome. It does not filter by label or state, which may change during the wait. */
    void follow(Gateway gateway, Matches list, Consumer<String> notes) {
        if (pending.isEmpty()) {
            return;
        }
        Set<ApplicationKey> unconfirmed = new HashSet<>();
        try (ResumingWatch watch = gateway.watch(
                Selection.in(ObjectKind.APPLICATION, list.selection().namespace()), list.position(), notes)) {
            while (!pending.isEmpty()) {
                ResumingWatch.Change change = watch.next();
                switch (change.kind()) {
                    case STATUS -> {
                        unconfirmed.remove(change.key());
                        see(GatewayJson.status(change.document()));
                    }
                    case REMOVED -> finish(change.key(), null);
                    case RESET -> unconfirmed.addAll(pending.keySet());
                    case SYNCED -> unconfirmed.forEach(key -> finish(key, null));
                    case LEFT, TRANSITION -> {}
                }
            }
        } catch (RuntimeException e) {
            pending.values().forEach(awaited -> awaited.outcome.completeExceptionally(e));
        }
    }

    private void see(ApplicationStatus status) {
        Awaited awaited = pending.get(status.key());
        if (awaited != null && !awaited.uid.equals(status.uid())) {
            finish(status.key(), null);
        } else if (awaited != null && status.revision() > awaited.revision) {
            awaited.revision = status.revision();
            if (awaited.satisfied.test(status)) {
                finish(status.key(), status);
            }
        }
    }

    private void finish(ApplicationKey key, @Nullable ApplicationStatus last) {
        Awaited awaited = pending.remove(key);
        if (awaited != null) {
            awaited.outcome.complete(Optional.ofNullable(last));
        }
    }
}
