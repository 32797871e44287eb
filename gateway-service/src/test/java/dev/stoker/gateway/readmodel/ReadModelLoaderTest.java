package dev.stoker.gateway.readmodel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.stoker.connectors.kafka.RecordReader;
import dev.stoker.events.ApplicationEvent;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.State;
import dev.stoker.events.Status;
import dev.stoker.events.Topic;
import dev.stoker.gateway.GatewayConfig;
import dev.stoker.gateway.ServedKinds;
import dev.stoker.gateway.problem.ProblemException;
import dev.stoker.gateway.testing.App;
import dev.stoker.gateway.testing.FakeBroker;
import dev.stoker.gateway.testing.GatewayFixture;
import dev.stoker.testkind.reminder.ReminderKind;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;

/** A second read model that is held in its rebuild, on the running gateway's database. */
@QuarkusTest
class ReadModelLoaderTest extends GatewayFixture {

    @Inject
    RecordReader reader;

    @Inject
    DocumentStore documents;

    private final FakeBroker own = new FakeBroker();
    private final List<StatusChange> heard = new ArrayList<>();
    private final AtomicReference<Instant> now = new AtomicReference<>(App.EPOCH.plus(Duration.ofDays(1)));

    @Inject
    GatewayConfig config;

    private ReadModel start() {
        Clock clock = ((InstantSource) now::get).withZone(ZoneOffset.UTC);
        StatusIndexes indexes = new StatusIndexes();
        Changes changes = new Changes();
        changes.subscribe(new Changes.Listener() {
            @Override
            public void onStatus(StatusChange change) {
                heard.add(change);
            }
        });
        RemovedIndex removed = new RemovedIndex(config, clock);
        DetailProjector details = new DetailProjector(reader, documents, indexes, removed, changes, own, clock);
        ReadModelLoader loader = new ReadModelLoader(
                own, new StatusProjector(reader, documents, indexes, changes), details, indexes, changes, clock);
        loader.start(null, new SimpleMeterRegistry());
        return new ReadModel(loader, indexes, removed, documents, details, clock);
    }

    private static void is503(Runnable query) {
        assertThatThrownBy(query::run).isInstanceOfSatisfying(ProblemException.class, e -> assertThat(
                        e.problem().status())
                .isEqualTo(503));
    }

    @Test
    void aHalfBuiltModelNeverSaysAbsentAndTellsListenersNothing() {
        CompletableFuture<Void> statusesIn = own.hold(Topic.STATUS);
        CompletableFuture<Void> restIn = own.hold(Topic.EVENTS);
        ReadModel model = start();
        App app = new App(namespace, "etl");
        own.statuses(app.accepted(), app.running());
        is503(() -> model.status(app.objectKey, ApplicationStatus.class));
        is503(() -> model.summaries(ReminderKind.NAMES, any -> true));
        is503(() -> model.page(ServedKinds.APPLICATIONS, Status.class, ListScope.of(any -> true), null, 10));

        statusesIn.complete(null);
        assertThat(model.status(app.objectKey, ApplicationStatus.class)
                        .orElseThrow()
                        .state())
                .isEqualTo(State.RUNNING);
        is503(() -> model.events(app.objectKey, ApplicationEvent.class));
        assertThat(model.isCaughtUp()).isFalse();

        restIn.complete(null);
        assertThat(model.isCaughtUp()).isTrue();
        assertThat(heard).isEmpty();
        own.statuses(app.in(State.STOPPING), app.in(State.STOPPED));
        assertThat(heard).extracting(change -> change.before().state()).containsExactly(State.RUNNING, State.STOPPING);
    }

    @Test
    void afterTheTopicsWereReplacedItKeepsNothingAndNeverSaysAbsentUntilItIsWhole() {
        ReadModel model = start();
        App kept = new App(namespace, "kept");
        App stale = new App(namespace, "stale");
        own.statuses(kept.running(), stale.running());
        heard.clear();

        CompletableFuture<Void> readAgain = own.reset(Topic.STATUS);
        CompletableFuture<Void> current = model.catchUp().toCompletableFuture();
        is503(() -> model.status(kept.objectKey, ApplicationStatus.class));
        own.statuses(kept.running());
        is503(() -> model.summaries(ServedKinds.APPLICATIONS, any -> true));
        assertThat(model.isCaughtUp()).isFalse();
        assertThat(current).isNotDone();

        readAgain.complete(null);
        assertThat(current).isCompleted();
        assertThat(model.status(kept.objectKey, ApplicationStatus.class)).isPresent();
        assertThat(model.status(stale.objectKey, ApplicationStatus.class)).isEmpty();
        assertThat(model.summaries(ServedKinds.APPLICATIONS, any -> true))
                .extracting(StatusSummary::key)
                .containsExactly(kept.objectKey);
        assertThat(heard).isEmpty();
    }

    @Test
    void theHistoryOfARemovedObjectIsDroppedLater() {
        start();
        App removed = new App(namespace, "removed");
        App other = new App(namespace, "other");
        own.statuses(removed.running(), other.running());
        own.append(Topic.EVENTS, removed.key, removed.event(now.get(), "while it exists"));
        own.tombstone(Topic.STATUS, removed.key);
        own.append(Topic.EVENTS, other.key, other.event(now.get(), "soon after"));
        assertThat(documents.events(removed.objectKey, removed.uid, ApplicationEvent.class))
                .hasSize(1);

        now.set(now.get().plus(Duration.ofHours(1)));
        own.append(Topic.EVENTS, other.key, other.event(now.get(), "much later"));

        assertThat(documents.events(removed.objectKey, removed.uid, ApplicationEvent.class))
                .isEmpty();
    }

    @Test
    void historiesOfApplicationsThatAreGoneAreSkippedOrDroppedLater() {
        CompletableFuture<Void> restIn = own.hold(Topic.EVENTS);
        start();
        App old = new App(namespace, "old");
        App removed = new App(namespace, "removed");
        App early = new App(namespace, "early");
        own.append(Topic.EVENTS, old.key, old.event(App.EPOCH, "long ago"));
        own.append(Topic.EVENTS, removed.key, removed.event(now.get(), "just now"));
        own.append(Topic.EVENTS, early.key, early.event(now.get(), "ahead of its status"));
        restIn.complete(null);
        assertThat(documents.events(old.objectKey, old.uid, ApplicationEvent.class))
                .isEmpty();
        assertThat(documents.events(removed.objectKey, removed.uid, ApplicationEvent.class))
                .hasSize(1);

        own.statuses(early.accepted());
        now.set(now.get().plus(Duration.ofHours(1)));
        own.append(Topic.EVENTS, early.key, early.event(now.get(), "later"));

        assertThat(documents.events(removed.objectKey, removed.uid, ApplicationEvent.class))
                .isEmpty();
        assertThat(documents.events(early.objectKey, early.uid, ApplicationEvent.class))
                .hasSize(2);
    }
}
