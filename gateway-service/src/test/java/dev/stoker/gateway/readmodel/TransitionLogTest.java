package dev.stoker.gateway.readmodel;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.events.ApplicationEvent;
import dev.stoker.events.ObjectKey;
import dev.stoker.events.State;
import dev.stoker.gateway.testing.App;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TransitionLogTest {

    private final AtomicReference<Instant> now = new AtomicReference<>(App.EPOCH);
    private final TransitionLog log = new TransitionLog(
            new StatusIndexes().of(ObjectKey.APPLICATIONS), ((InstantSource) now::get).withZone(ZoneOffset.UTC));
    private final App app = new App("etl", "nightly");
    private long offset;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Submitted:ACCEPTED DriverCreated:STARTING Waiting:STARTING DriverRunning:RUNNING | ACCEPTED STARTING RUNNING
            OutOfMemory:FAILED Failed:FAILED Expired:FAILED Removed:FAILED                   | FAILED:OutOfMemory
            Evicted:RESTARTING Restarting:RESTARTING DriverRequested:ACCEPTED                | RESTARTING:Evicted ACCEPTED
            TimedOut:STOPPING Failed:FAILED RestartRequested:RESTARTING | STOPPING:TimedOut FAILED:TimedOut RESTARTING:Superseded
            SuspendRequested:STOPPING Suspended:SUSPENDED ResumeRequested:RESTARTING | STOPPING:Suspended SUSPENDED:Suspended RESTARTING:Suspended
            DeleteRequested:STOPPING Stopped:STOPPED Removed:STOPPED                         | STOPPING:Stopped STOPPED:Stopped
            DriverRunning:RUNNING Updated:RUNNING Updated:RESTARTING                         | RUNNING RESTARTING:Superseded
            ExecutorEvicted:RUNNING Completed:SUCCEEDED Succeeded:SUCCEEDED                  | SUCCEEDED:Completed
            Submitted:ACCEPTED Queued:ACCEPTED Admitted:ACCEPTED DriverCreated:STARTING      | ACCEPTED STARTING
            Failed:FAILED RestartRequested:RESTARTING Queued:ACCEPTED Admitted:ACCEPTED      | FAILED RESTARTING:Superseded ACCEPTED
            Submitted:ACCEPTED SubmissionFailed:FAILED Failed:FAILED                         | ACCEPTED FAILED:SubmissionFailed
            Updated:FAILED RestartRequested:RESTARTING                                       | RESTARTING:Superseded
            """)
    void onlyAnEventThatChangesTheStateIsATransitionAlsoWhereEarlierOnesHaveExpired(String events, String expected) {
        for (String event : events.split(" ", -1)) {
            String[] parts = event.split(":", -1);
            log.append(app.event(App.EPOCH, parts[0], "", State.valueOf(parts[1])), 0, offset++);
        }

        assertThat(all().stream().map(one -> one.state() + (one.reason() == null ? "" : ":" + one.reason())))
                .containsExactly(expected.split(" ", -1));
    }

    @Test
    void aBatchThatIsHandedInAgainAddsNothing() {
        List<ApplicationEvent> batch = List.of(
                app.event(App.EPOCH, "Submitted", "", State.ACCEPTED),
                app.event(App.EPOCH, "DriverCreated", "", State.STARTING));
        for (int round = 0; round < 2; round++) {
            batch.forEach(event -> log.append(event, 0, event.sequence()));
        }

        assertThat(all()).extracting(Transition::previousState).containsExactly(null, State.ACCEPTED);
    }

    @Test
    void itKnowsWhichPositionsItHasDroppedByAge() {
        flip("");
        WatchPosition afterFirst = log.end();
        now.set(App.EPOCH.plus(TransitionLog.KEPT).plusSeconds(1));
        flip("");

        assertThat(log.reachesBackTo(WatchPosition.START)).isFalse();
        assertThat(log.reachesBackTo(afterFirst)).isTrue();
        assertThat(all()).hasSize(1);
    }

    @Test
    void pastItsSizeItDropsTheOldest() {
        String quarter = "x".repeat((int) TransitionLog.MAX_BYTES / 4);
        IntStream.range(0, 5).forEach(i -> flip(quarter));

        assertThat(all()).extracting(Transition::sequence).containsExactly(3L, 4L, 5L);
        assertThat(log.reachesBackTo(WatchPosition.START.with(0, 0))).isFalse();
    }

    @Test
    void aStatusThatNeverComesIsNotAwaitedForEver() {
        flip("");
        assertThat(log.after(WatchPosition.START).orElseThrow().early()).isTrue();

        now.set(App.EPOCH.plusSeconds(61));

        assertThat(log.after(WatchPosition.START).orElseThrow().early()).isFalse();
    }

    private void flip(String message) {
        log.append(
                app.event(now.get(), "Noted", message, offset % 2 == 0 ? State.ACCEPTED : State.RESTARTING),
                0,
                offset++);
    }

    private List<Transition> all() {
        return Stream.iterate(
                        log.after(WatchPosition.START),
                        Optional::isPresent,
                        last -> log.after(
                                WatchPosition.START.with(0, last.orElseThrow().offset())))
                .map(logged -> logged.orElseThrow().transition())
                .toList();
    }
}
