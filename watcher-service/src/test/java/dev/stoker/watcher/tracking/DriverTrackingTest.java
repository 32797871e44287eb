package dev.stoker.watcher.tracking;

import static dev.stoker.watcher.tracking.Scene.EVENT_WAIT;
import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.events.DriverReport.DriverBlocked;
import dev.stoker.events.DriverReport.DriverGone;
import dev.stoker.events.DriverReport.DriverObserved;
import dev.stoker.events.Preemption;
import dev.stoker.events.Reason;
import dev.stoker.watcher.TestPod;
import dev.stoker.watcher.evidence.PodEvidence.Presence;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class DriverTrackingTest {
    private final Scene scene = Scene.leading();
    private final TestPod driver = TestPod.driver();

    private Reason goneAs() {
        return scene.last(DriverGone.class).outcome().reason();
    }

    @Test
    void aChangeThatDoesNotMatterIsNotReportedAndNothingRunsAfterTheEnd() {
        scene.sees(driver.running());
        scene.sees(driver.condition("PodReadyToStartContainers", "True", null, null, 2));
        scene.hears(driver.event("Warning", "DNSConfigForming", "too many servers", 3));

        scene.loop.pass(Duration.ofMinutes(5));
        assertThat(scene.reports).hasSize(1);

        scene.sees(driver.exits(0, 9));
        scene.loop.pass(Scene.CHECKS);

        assertThat(scene.loop.isIdle()).isTrue();
    }

    @Test
    void aPodThatNoSchedulerLooksAtIsReportedAsThat() {
        scene.sees(driver);
        assertThat(scene.reports).isEmpty();

        scene.loop.pass(DriverReporter.FIRST_REPORT_WAIT);

        assertThat(scene.last(DriverObserved.class).waiting()).contains("default-scheduler");
    }

    @Test
    void anEventThatComesBeforeItsPodStillExplainsTheWait() {
        scene.hears(driver.event("Warning", "FailedMount", "no such secret", 1));
        scene.sees(driver.scheduled());

        assertThat(scene.last(DriverObserved.class).waiting()).isEqualTo("FailedMount: no such secret");
    }

    @Test
    void aSuccessStandsThoughThePodIsDeletedAndPreemptedInTheSameSecond() {
        scene.sees(driver.exits(0, 9).phase("Running"));
        assertThat(scene.last(DriverObserved.class).holdsResources()).isTrue();

        scene.hears(driver.preemptedEvent(9));
        scene.seesGo(driver.deleted(9));

        assertThat(goneAs()).isEqualTo(Reason.COMPLETED);
        assertThat(scene.preemptions).isEmpty();
    }

    @Test
    void aDeletionWaitsForItsCauseAndNoLonger() {
        scene.seesGo(driver.running().deleted(9));
        assertThat(scene.all(DriverGone.class)).isEmpty();

        scene.loop.pass(EVENT_WAIT);

        assertThat(goneAs()).isEqualTo(Reason.DRIVER_DELETED);
    }

    @Test
    void anEventAfterThePodIsGoneEndsTheWaitWithOnePreemption() {
        scene.seesGo(driver.running().deleted(9));
        scene.hears(driver.preemptedEvent(9));
        assertThat(goneAs()).isEqualTo(Reason.PREEMPTED);

        scene.hears(driver.preemptedEvent(10));
        scene.loop.pass(EVENT_WAIT);

        assertThat(scene.all(DriverGone.class)).hasSize(1);
        assertThat(scene.preemptions)
                .singleElement()
                .extracting(Preemption::pod, Preemption::role, Preemption::node, Preemption::by)
                .containsExactly("etl-driver", "driver", "node-1", "sales/rush-driver");
    }

    @Test
    void anEventThatMissesTheWaitStillMakesAPreemption() {
        scene.seesGo(driver.running().deleted(9));
        scene.loop.pass(Duration.ofSeconds(20));

        scene.hears(driver.preemptedEvent(9));

        assertThat(goneAs()).isEqualTo(Reason.DRIVER_DELETED);
        assertThat(scene.preemptions).hasSize(1);
    }

    @Test
    void aPreemptionWaitsForItsPreemptorAndNoLonger() {
        TestPod other = TestPod.driver("other");
        scene.sees(driver.running().target("PreemptionByScheduler", 9).deleted(9));
        scene.sees(other.running().target("PreemptionByScheduler", 9).deleted(9));

        scene.hears(driver.preemptedEvent(9));
        scene.loop.pass(EVENT_WAIT);

        assertThat(scene.preemptions).extracting(Preemption::by).containsExactly("sales/rush-driver", null);
    }

    @Test
    void aDriverThatStaysTerminatingOnADeadNodeIsEvictedButHasNotEnded() {
        scene.sees(driver.running());
        scene.hears(driver.event("Normal", "TaintManagerEviction", "Marking for deletion", 9));
        scene.sees(driver.deleted(9));

        assertThat(scene.preemptions).extracting(Preemption::cause).containsExactly("DeletionByTaintManager");
        assertThat(scene.last(DriverObserved.class))
                .extracting(DriverObserved::terminating, DriverObserved::outcome)
                .containsExactly(true, null);
    }

    @Test
    void eventsAboutAnEarlierPodOfTheSameNameSayNothingOfThisOne() {
        TestPod earlier = TestPod.driver("earlier");
        scene.hears(earlier.event("Normal", "TaintManagerEviction", "Marking for deletion", -5));
        scene.sees(driver.running());
        scene.hears(earlier.preemptedEvent(9));

        scene.seesGo(driver.deleted(9));
        scene.loop.pass(EVENT_WAIT);

        assertThat(goneAs()).isEqualTo(Reason.DRIVER_DELETED);
    }

    @Test
    void aFailureWithoutLastLinesIsHeldUntilItsLogIsFetched() {
        scene.log = new CompletableFuture<>();
        scene.sees(driver.exits(1, 9));
        assertThat(scene.reports).isEmpty();

        scene.log.complete(Optional.of("boom"));
        scene.loop.pass(Duration.ZERO);

        assertThat(scene.last(DriverObserved.class).outcome().logTail()).isEqualTo("boom");
    }

    @Test
    void aLogThatNeverComesDoesNotHoldTheFailureBack() {
        scene.log = new CompletableFuture<>();
        scene.sees(driver.exits(1, 9));

        scene.loop.pass(DriverReporter.LOG_WAIT);

        assertThat(scene.last(DriverObserved.class).outcome().exitCode()).isEqualTo(1);
    }

    @Test
    void aPodThatWentBetweenTwoWatchesHasAnUnknownOutcome() {
        scene.sees(driver.running());
        scene.tracker.onGone(driver.uid(), Presence.VANISHED);
        scene.loop.pass(EVENT_WAIT);

        assertThat(scene.last(DriverGone.class).outcome().message()).contains("unknown");
    }

    @Test
    void aDriverThatLeavesTheWatchAndStillRunsIsFollowedToItsEnd() {
        scene.sees(driver.running());
        scene.found = CompletableFuture.completedFuture(Optional.of(driver.facts()));
        scene.tracker.onLeftWatch(driver.uid(), Presence.GONE);
        scene.loop.pass(Duration.ofSeconds(30));
        assertThat(scene.all(DriverGone.class)).isEmpty();

        scene.found = CompletableFuture.completedFuture(
                Optional.of(driver.exits(0, 40).facts()));
        scene.loop.pass(UnwatchedDrivers.INTERVAL);

        assertThat(scene.last(DriverObserved.class).outcome().reason()).isEqualTo(Reason.COMPLETED);
    }

    @Test
    void aDriverThatMayNotBeReadIsSaidToBeUnwatchedOnce() {
        scene.found = CompletableFuture.failedFuture(new PodLookups.ForbiddenException(new IllegalStateException()));
        scene.launched(driver);
        scene.loop.pass(Duration.ofSeconds(30));

        assertThat(scene.reports).singleElement().isInstanceOfSatisfying(DriverBlocked.class, blocked -> {
            assertThat(blocked.unwatched()).isTrue();
            assertThat(blocked.message()).contains("namespace team");
        });
    }

    @Test
    void aLaunchThatCannotBeCheckedIsNoOutcome() {
        scene.found = CompletableFuture.failedFuture(new IllegalStateException("cut off"));
        scene.launched(driver);
        scene.loop.pass(Duration.ofSeconds(30));
        assertThat(scene.reports).isEmpty();

        scene.found = CompletableFuture.completedFuture(Optional.empty());
        scene.loop.pass(Duration.ofSeconds(30));

        assertThat(goneAs()).isEqualTo(Reason.DRIVER_DELETED);
    }

    @Test
    void aNewLeaderFindsWhatVanishedAndWhyFromTheEventsThatAreLeft() {
        Scene next = new Scene();
        next.launched(driver);
        next.launched(TestPod.driver("erased"));
        next.tracker.onLaunch("erased", null);
        next.hears(driver.preemptedEvent(9));
        next.sees(TestPod.driver("same-name").running());

        next.tracker.lead("next");
        next.loop.pass(EVENT_WAIT);

        assertThat(next.all(DriverGone.class)).extracting(DriverGone::podUid).containsExactly(driver.uid());
        assertThat(next.last(DriverGone.class).outcome().reason()).isEqualTo(Reason.PREEMPTED);
    }

    @Test
    void aStandbyIsSilentAndOnTakingOverTellsOfTheSuccessThatItSaw() {
        Scene standby = new Scene();
        standby.launched(driver);
        standby.seesGo(driver.exits(0, 9));
        standby.loop.pass(Duration.ofMinutes(30));
        assertThat(standby.reports).isEmpty();

        standby.tracker.lead("next");

        assertThat(standby.last(DriverGone.class).outcome().reason()).isEqualTo(Reason.COMPLETED);
    }

    @Test
    void podsThatAreGoneAreForgotten() {
        scene.seesGo(driver.running().deleted(9));
        scene.seesGo(
                TestPod.executor(1).running().target("EvictionByEvictionAPI", 9).deleted(9));

        scene.loop.pass(PodTracker.PREEMPTION_RETENTION);

        assertThat(scene.tracker.size()).isZero();
        assertThat(scene.loop.isIdle()).isTrue();
    }
}
