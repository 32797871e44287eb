package dev.stoker.gateway.readmodel;

import dev.stoker.gateway.broker.Broker;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/**
 * Tells whether the read model may be missing changes. It is when Kafka cannot be used, and also when Kafka answers but the
 * statuses do not come, as from a partition without a leader. Finding that out costs calls to Kafka, so it is done only
 * while someone asks.
 */
@Singleton
public class Staleness {
    private static final Duration CHECK_INTERVAL = Duration.ofSeconds(3);
    private static final Duration TOLERATED = Duration.ofSeconds(5);

    private final ReadModel readModel;
    private final Broker broker;
    private final Clock clock;
    private CompletableFuture<Void> check = CompletableFuture.completedFuture(null);
    private Instant checkBegan = Instant.EPOCH;

    Staleness(ReadModel readModel, Broker broker, Clock clock) {
        this.readModel = readModel;
        this.broker = broker;
        this.clock = clock;
    }

    /** From when on changes may be missing. Empty while the read model keeps up. It never blocks. */
    public synchronized Optional<Instant> since() {
        Instant now = clock.instant();
        if (check.isDone() && checkBegan.plus(CHECK_INTERVAL).isBefore(now)) {
            checkBegan = now;
            check = readModel.catchUp().toCompletableFuture();
        }
        boolean overdue = !check.isDone() && checkBegan.plus(TOLERATED).isBefore(now);
        return Stream.concat(
                        broker.troubleSince().stream(), Stream.of(checkBegan).filter(began -> overdue))
                .min(Comparator.naturalOrder());
    }
}
