package dev.stoker.gateway.dashboard.views;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.stoker.events.ApplicationEvent;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.ApplicationStatus.Attempt;
import dev.stoker.events.ExecutorCounts;
import dev.stoker.events.Reason;
import dev.stoker.events.State;
import dev.stoker.gateway.dashboard.views.Timeline.Bar;
import dev.stoker.gateway.dashboard.views.Timeline.DisruptionMark;
import dev.stoker.spec.Format;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class TimelineTest {

    @Test
    void anAttemptIsItsWaitItsRunAndTheBackoffAfterIt() {
        Timeline timeline = Timeline.of(
                status(State.RUNNING, null, attempt(1, Reason.DRIVER_ERROR, 0, 10, 40), attempt(2, null, 60, 70, null)),
                List.of(event(1, "Restarting", 41)),
                at(100));

        assertThat(timeline.lanes().get(0).bars())
                .containsExactly(
                        new Bar("backoff", "40.00%", "20.00%", "Backoff of 20 s"),
                        new Bar("waiting", "0.00%", "10.00%", "Waited 10 s"),
                        new Bar("bad", "10.00%", "30.00%", "Ran 30 s"));
        assertThat(timeline.lanes().get(1).bars()).endsWith(new Bar("run", "70.00%", "30.00%", "Ran 30 s"));
        assertThat(timeline.length()).isEqualTo("1 min 40 s");
    }

    @Test
    void onlyTheWaitForARetryIsABackoff() {
        assertThat(pauses(Reason.SUSPENDED, event(1, "SuspendRequested", 40), event(1, "Suspended", 45)))
                .containsExactly("Suspended for 20 s");
        assertThat(pauses(Reason.DRIVER_ERROR, event(1, "Failed", 42), event(1, "RestartRequested", 60)))
                .containsExactly("Restarted after 20 s");
        assertThat(pauses(Reason.SUPERSEDED, event(1, "RestartRequested", 40)))
                .containsExactly("Next attempt after 20 s");
        assertThat(pauses(Reason.DRIVER_ERROR, event(1, "Restarting", 41), event(1, "Suspended", 45)))
                .containsExactly("Backoff of 5 s", "Suspended for 15 s");
    }

    @Test
    void withoutEventsAPauseIsNotGuessedAt() {
        assertThat(pauses(Reason.DRIVER_ERROR)).containsExactly("Next attempt after 20 s");
        assertThat(pauses(Reason.SUSPENDED)).containsExactly("Suspended for 20 s");
    }

    @Test
    void aBackoffThatIsStillToComeIsDrawnAndCountedDown() {
        ApplicationStatus status = status(State.RESTARTING, at(100), attempt(1, Reason.OUT_OF_MEMORY, 0, 10, 50));

        assertThat(Timeline.of(status, List.of(), at(60)).lanes().get(0).bars())
                .startsWith(new Bar("backoff", "50.00%", "50.00%", "Backoff of 50 s"));
        assertThat(StatusBanner.of(status, true, at(60)).headline())
                .isEqualTo("Restarting in 40 s: the driver ran out of memory");
    }

    @Test
    void preemptionsOfExecutorsAndOfTheDriverAreMarked() {
        ApplicationEvent executor = new ApplicationEvent(
                "ads", "etl", "u", 1, at(25), "ExecutorPreempted", "Gone", State.RUNNING, 1, true, null, null);

        Timeline timeline = Timeline.of(
                status(State.FAILED, null, attempt(1, Reason.PREEMPTED, 0, 10, 100)), List.of(executor), at(500));

        assertThat(timeline.lanes().get(0).marks())
                .extracting(DisruptionMark::role, DisruptionMark::x)
                .containsExactly(tuple("executor", "25.00%"), tuple("driver", "100.00%"));
    }

    @Test
    void aNodesClockThatIsBehindKeepsEveryBarVisibleAndOnTheAxis() {
        Timeline timeline =
                Timeline.of(status(State.SUCCEEDED, null, attempt(1, Reason.COMPLETED, 9, 5, 6)), List.of(), at(99));

        assertThat(timeline.lanes().get(0).bars())
                .extracting(Bar::x, Bar::width)
                .containsOnly(tuple("0.00%", "0.60%"));
    }

    @Test
    void anApplicationWithoutAnAttemptHasNone() {
        assertThat(Timeline.of(status(State.SUSPENDED, null), List.of(), at(0))).isNull();
    }

    private static List<String> pauses(Reason reason, ApplicationEvent... events) {
        ApplicationStatus status =
                status(State.RUNNING, null, attempt(1, reason, 0, 10, 40), attempt(2, null, 60, 70, null));
        List<Bar> bars =
                Timeline.of(status, List.of(events), at(100)).lanes().get(0).bars();
        return bars.subList(0, bars.size() - 2).stream().map(Bar::title).toList();
    }

    private static ApplicationEvent event(int attempt, String reason, int second) {
        return new ApplicationEvent(
                "ads", "etl", "u", 1, at(second), reason, "", State.RUNNING, attempt, false, null, null);
    }

    private static Instant at(Integer second) {
        return second == null ? null : Instant.ofEpochSecond(second);
    }

    private static Attempt attempt(int number, Reason reason, int requested, Integer started, Integer finished) {
        return new Attempt(number, reason, null, null, null, at(requested), at(started), at(finished), null);
    }

    private static ApplicationStatus status(State state, Instant next, Attempt... attempts) {
        return new ApplicationStatus(
                "ads",
                "etl",
                "u",
                1,
                Format.KUBEFLOW,
                state,
                attempts.length == 0 ? null : attempts[attempts.length - 1].reason(),
                "",
                attempts.length,
                List.of(attempts),
                null,
                ExecutorCounts.NONE,
                List.of(),
                Map.of(),
                at(0),
                null,
                null,
                next,
                null,
                at(0),
                false,
                null);
    }
}
