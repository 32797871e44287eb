package dev.stoker.gc.lifecycle;

import static dev.stoker.gc.Manifests.annotated;
import static dev.stoker.gc.Manifests.kubeflow;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.ApplicationStatus.Attempt;
import dev.stoker.events.ArchivedApplication;
import dev.stoker.events.DriverReport.ExecutorsObserved;
import dev.stoker.events.ExecutorCounts;
import dev.stoker.events.ExecutorSample;
import dev.stoker.events.Notification;
import dev.stoker.events.Reason;
import dev.stoker.events.ResourceRequests;
import dev.stoker.events.State;
import dev.stoker.events.Usage;
import dev.stoker.gc.lifecycle.history.ExecutorTimeline;
import dev.stoker.gc.lifecycle.input.ApplicationInput.Verb;
import dev.stoker.gc.lifecycle.model.HistoryUrlFormat;
import dev.stoker.gc.lifecycle.model.LifecycleSettings;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class HistoryTest {
    private static final String ALWAYS = "restartPolicy: {type: Always}";
    private static final String RETRY_ONCE = "restartPolicy: {type: OnFailure, onFailureRetries: 1}";

    private static World runs(World world) {
        return world.created().report(world.sight().running().requesting(1, 2).observed());
    }

    private static World withExecutors(World world, int running) {
        return world.report(new ExecutorsObserved(
                world.id(),
                world.now,
                "epoch",
                new ExecutorCounts(0, running, 0, 0, 0, Map.of()),
                null,
                new ResourceRequests(running * 2000L, (running * 4L) << 30),
                null,
                null));
    }

    private static List<String> told(World world) {
        return world.all(Notification.class).stream()
                .map(each -> each.destination() + " " + each.attempt() + " " + each.occasion())
                .toList();
    }

    @Test
    void anAttemptHasItsWaitItsDurationAndWhatItsPodsRequestedWhileTheyRan() {
        World world = runs(World.with(kubeflow()).after(30));
        withExecutors(world.after(3600), 3).after(1800);
        assertThat(world.status().usage().at(world.now)).isEqualTo(new Usage(1.5 + 3, 3 + 6, null));

        withExecutors(world, 0).after(1800).ends(Reason.COMPLETED);
        withExecutors(world.after(3600), 5);

        Attempt attempt = world.status().attempts().get(0);
        assertThat(attempt.waitMillis()).isEqualTo(30_000);
        assertThat(attempt.durationMillis()).isEqualTo(7_200_000);
        assertThat(attempt.usage())
                .isEqualTo(new Usage(2 + 3, 4 + 6, null))
                .isEqualTo(world.status().usage());
    }

    @Test
    void theTotalCountsAttemptsThatAreNoLongerListedAndEachKeepsItsLink() {
        HistoryUrlFormat urls = new HistoryUrlFormat("https://{{$appNamespace}}.example.com/history/{{$appId}}");
        World world = new World(new LifecycleSettings(Duration.ZERO, 10, null, null, urls));
        world.submit(kubeflow(ALWAYS));
        for (int i = 0; i < 25; i++) {
            runs(world).after(3600).ends(Reason.DRIVER_ERROR).removed();
        }
        runs(world);

        assertThat(world.status().usage().coreHours()).isEqualTo(25);
        assertThat(world.status().driver().historyUrl()).isEqualTo("https://default.example.com/history/spark-1");
        assertThat(world.status().attempts())
                .extracting(Attempt::sparkApplicationId, Attempt::historyUrl)
                .containsOnly(tuple("spark-1", world.status().driver().historyUrl()));
    }

    @Test
    void aHistoryUrlWithoutTheIdOrWithAnUnknownPlaceholderIsRefused() {
        for (String pattern :
                List.of("https://h/history", "javascript:{{$appId}}", "https://h/{{$appId}}/{{$attempt}}")) {
            assertThatThrownBy(() -> new HistoryUrlFormat(pattern))
                    .hasMessageStartingWith("stoker.gc.history-url-format");
        }
    }

    @Test
    void theTimelineStaysBoundedAndKeepsItsLargeSteps() {
        World world = runs(World.with(kubeflow()));
        for (int i = 0; i < 500; i++) {
            withExecutors(world.after(10), (i / 100 == 2 ? 50 : 2) + i % 2);
        }
        world.ends(Reason.COMPLETED);

        List<ExecutorSample> timeline = world.status().executorTimeline();
        assertThat(timeline)
                .hasSize(ExecutorTimeline.MAX_SAMPLES)
                .isSortedAccordingTo(Comparator.comparing(ExecutorSample::at));
        assertThat(timeline)
                .contains(
                        new ExecutorSample(World.START.plusSeconds(2010), 50, 0),
                        new ExecutorSample(World.START.plusSeconds(3010), 2, 0));
        assertThat(timeline).last().isEqualTo(new ExecutorSample(world.now, 0, 0));
    }

    @Test
    void aRunThatItsTtlRemovesLeavesItsOutcome() {
        World world = runs(World.with(kubeflow("timeToLiveSeconds: 60")))
                .ends(Reason.OUT_OF_MEMORY)
                .after(60)
                .removed();

        assertThat(world.status()).isNull();
        assertThat(world.all(ArchivedApplication.class))
                .singleElement()
                .extracting(ArchivedApplication::status)
                .satisfies(last -> {
                    assertThat(last.state()).isEqualTo(State.FAILED);
                    assertThat(last.reason()).isEqualTo(Reason.OUT_OF_MEMORY);
                    assertThat(last.message()).isEqualTo("it ended");
                    assertThat(last.removedAt()).isEqualTo(world.now);
                });
    }

    @Test
    void aRunThatIsReplacedWhileItStopsIsOnRecordAsStoppedAndItsUsageIsItsOwn() {
        World world = runs(World.with(kubeflow())).after(3600);
        world.command(Verb.DELETE);

        world.submit(kubeflow());

        ApplicationStatus last = world.all(ArchivedApplication.class).get(0).status();
        assertThat(last.state()).isEqualTo(State.STOPPED);
        assertThat(last.usage()).isEqualTo(new Usage(1, 2, null));
        assertThat(runs(world.removed()).status().usage().coreHours()).isZero();
    }

    @Test
    void oneFailureGivesOneMessageToEachDestinationHoweverOftenItIsReported() {
        World world = World.with(annotated("stoker.dev/notify: 'ops, ads'", RETRY_ONCE));
        world.running().ends(Reason.DRIVER_ERROR).removed().after(60);
        world.running().ends(Reason.DRIVER_ERROR).ends(Reason.DRIVER_ERROR).command(Verb.DELETE);
        world.removed();

        assertThat(told(world)).containsExactly("ops 2 failure", "ads 2 failure");
        assertThat(world.all(Notification.class).get(0).message()).startsWith("it ended");
    }

    @Test
    void eachOccasionIsToldOnRequestAndAFatalPreemptionOnlyOnce() {
        String all = "stoker.dev/notify: ops, stoker.dev/notify-on: 'failure,success,preemption,retry'";
        World retried = World.with(annotated(all, RETRY_ONCE));
        retried.running().ends(Reason.PREEMPTED).removed().after(60);
        retried.running().ends(Reason.DRIVER_ERROR).removed().after(60);
        retried.running().ends(Reason.COMPLETED);

        assertThat(told(retried)).containsExactly("ops 1 preemption", "ops 2 retry", "ops 3 success");
        assertThat(told(World.with(annotated(all)).running().ends(Reason.PREEMPTED)))
                .containsExactly("ops 1 failure");
        assertThat(told(World.with(annotated("stoker.dev/notify: ops, stoker.dev/notify-on: preemption"))
                        .running()
                        .ends(Reason.EVICTED)))
                .containsExactly("ops 1 preemption");
    }

    @Test
    void subscribingRestartsNothingAndAStopTellsNobody() {
        World world = World.with(kubeflow()).running();

        world.apply(annotated("stoker.dev/notify: ops"));
        assertThat(world.state()).isEqualTo(State.RUNNING);
        assertThat(told(world.ends(Reason.DRIVER_ERROR))).containsExactly("ops 1 failure");

        World stopped = World.with(annotated("stoker.dev/notify: ops")).running();
        stopped.command(Verb.STOP);
        assertThat(told(stopped.removed())).isEmpty();
    }
}
