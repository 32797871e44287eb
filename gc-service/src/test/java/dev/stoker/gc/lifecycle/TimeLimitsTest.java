package dev.stoker.gc.lifecycle;

import static dev.stoker.gc.Manifests.annotated;
import static dev.stoker.gc.Manifests.apache;
import static dev.stoker.gc.Manifests.kubeflow;
import static dev.stoker.gc.Manifests.watsonx;
import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.ApplicationStatus.Attempt;
import dev.stoker.events.ApplicationStatus.StartDeadline;
import dev.stoker.events.DriverOrder.KeepDriver;
import dev.stoker.events.DriverOrder.RemoveDriver;
import dev.stoker.events.DriverOrder.RunDriver;
import dev.stoker.events.DriverReport.DriverBlocked;
import dev.stoker.events.Reason;
import dev.stoker.events.Request.Mode;
import dev.stoker.events.ResourceRef;
import dev.stoker.events.State;
import dev.stoker.events.Topic;
import dev.stoker.gc.lifecycle.deadlines.Deadlines;
import dev.stoker.gc.lifecycle.input.ApplicationInput;
import dev.stoker.gc.lifecycle.model.LifecycleSettings;
import java.time.Duration;
import java.time.Instant;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TimeLimitsTest {

    @Test
    void aFullQuotaIsWaitedOutUntilTheStartDeadline() {
        World world = World.with(kubeflow());
        world.report(new DriverBlocked(world.id(), world.now, "exceeded quota: pods"))
                .after(599);
        assertThat(world.state()).isEqualTo(State.ACCEPTED);
        assertThat(world.status().message()).isEqualTo("exceeded quota: pods");

        assertThat(world.after(1).state()).isEqualTo(State.FAILED);
        assertThat(world.status().reason()).isEqualTo(Reason.START_TIMED_OUT);
        assertThat(world.status().message()).isEqualTo("The driver did not start within 600 s. exceeded quota: pods");
    }

    @Test
    void aPodThatStartsTooLateIsRemovedEvenWhereDriversAreKept() {
        World world = World.with(annotated("stoker.dev/start-timeout-seconds: '20'"));
        world.created()
                .report(world.sight().waiting("ImagePullBackOff").observed())
                .after(20);

        assertThat(world.status().message()).contains("20 s", "ImagePullBackOff");
        assertThat(world.order()).isInstanceOf(RemoveDriver.class);
    }

    @Test
    void theTimeUntilASubmitterGetsToItDoesNotCount() {
        World world = World.with(apache("")).after(3600).created();
        world.report(world.sight().waiting("ImagePullBackOff").observed());

        assertThat(world.after(299).state()).isEqualTo(State.STARTING);
        assertThat(world.after(1).status().reason()).isEqualTo(Reason.START_TIMED_OUT);
        assertThat(world.status().attempts().get(0).missedDeadline()).isEqualTo(StartDeadline.DRIVER_START);
    }

    @Test
    void aDriverThatBecomesReadyTooLateHasStillMissedThatDeadline() {
        World world = World.with(apache("applicationTimeoutConfig: {driverReadyTimeoutMillis: 9000}"))
                .created();
        world.report(world.sight().started().observed()).after(10);
        world.report(world.sight().running().observed());

        assertThat(world.status().attempts().get(0).missedDeadline()).isEqualTo(StartDeadline.DRIVER_READY);
    }

    @Test
    void aDeadlineOfZeroIsNone() {
        World world = blocked(World.with(apache("applicationTimeoutConfig: {driverStartTimeoutMillis: 0}")))
                .after(86_400);

        assertThat(world.state()).isEqualTo(State.ACCEPTED);
    }

    @Test
    void theFirstExecutorsHaveADeadlineAndTheMinimumHasNone() {
        String manifest = apache(
                "instanceConfig: {initExecutors: 2, minExecutors: 2, maxExecutors: 3}, applicationTimeoutConfig: {executorStartTimeoutMillis: 9000}");
        World slow = World.with(manifest)
                .running()
                .executors("a", 1, 0, "Insufficient cpu")
                .after(8);
        assertThat(slow.status().message()).isEqualTo("1 of the first 2 executors run. Insufficient cpu");
        assertThat(slow.after(1).state()).isEqualTo(State.STOPPING);
        assertThat(slow.removed().status().reason()).isEqualTo(Reason.START_TIMED_OUT);
        assertThat(slow.status().attempts().get(0).missedDeadline()).isEqualTo(StartDeadline.EXECUTORS_START);

        World shrunk = World.with(manifest)
                .running()
                .executors("a", 2, 0, null)
                .executors("a", 1, 0, null)
                .after(3600);
        assertThat(shrunk.state()).isEqualTo(State.RUNNING);
        assertThat(shrunk.status().message()).contains("fewer than the minimum of 2");
    }

    @Test
    void theRunTimeCountsFromTheFirstDriversStartOverAllAttempts() {
        World world = World.with(watsonx("\"timeout_in_seconds\": \"100\", \"max_retries\": \"9\","))
                .after(50);
        world.running().after(60).ends(Reason.DRIVER_ERROR).removed().running();

        assertThat(world.after(39).state()).isEqualTo(State.RUNNING);
        assertThat(world.after(1).state()).isEqualTo(State.STOPPING);
        assertThat(world.removed().after(3600).state()).isEqualTo(State.FAILED);
        assertThat(world.status().attempts())
                .extracting(Attempt::reason)
                .containsExactly(Reason.DRIVER_ERROR, Reason.TIMED_OUT);
    }

    @Test
    void theRunTimeAlsoEndsABackoff() {
        World world = World.with(annotated(
                "stoker.dev/timeout-seconds: '10'", "restartPolicy: {type: Always, onFailureRetryInterval: 60}"));

        assertThat(world.ends(Reason.DRIVER_ERROR).removed().after(10).state()).isEqualTo(State.FAILED);
        assertThat(world.status().reason()).isEqualTo(Reason.TIMED_OUT);
        assertThat(world.status().nextAttemptAt()).isNull();
    }

    @Test
    void aJobThatStartedWhileStokerWasDownOutlivesItsStartDeadline() {
        World world = World.with(kubeflow());
        world.created().report(world.sight().observed());
        world.now = world.now.plusSeconds(3600);
        world.takeOver();

        assertThat(world.after(10).running().after(60).state()).isEqualTo(State.RUNNING);
    }

    @Test
    void aDeadlineThatPassedWhileStokerWasDownFiresOnceReportsHadTheirTime() {
        World world = blocked(World.with(kubeflow()));
        world.now = world.now.plusSeconds(3600);
        world.takeOver();

        assertThat(world.after(Deadlines.CATCH_UP).state()).isEqualTo(State.FAILED);
    }

    @ParameterizedTest
    @ValueSource(strings = {"succeeded", "failed", "refused", "never started", "stopped"})
    void theTtlHoldsHoweverTheEndWasReached(String how) {
        World world = World.with(kubeflow("timeToLiveSeconds: 30"));
        switch (how) {
            case "succeeded" -> world.ends(Reason.COMPLETED);
            case "failed" -> world.ends(Reason.DRIVER_ERROR);
            case "refused" -> world.refused().removed();
            case "never started" -> blocked(world).after(600).removed();
            default -> {
                world.command(ApplicationInput.Verb.STOP);
                world.removed();
            }
        }
        assertThat(world.status().expiresAt()).isEqualTo(world.now.plusSeconds(30));
        assertThat(world.after(29).status().deleting()).isFalse();

        if (world.after(1).order() != null) {
            world.removed();
        }
        assertThat(world.application()).isNull();
        assertThat(Stream.of(Topic.STATUS, Topic.SPECS, Topic.DRIVERS).map(world::latest))
                .containsOnlyNulls();
    }

    @Test
    void withATtlOfZeroTheOutcomeIsStillPublished() {
        World world = World.with(kubeflow("timeToLiveSeconds: 0"));
        world.command(ApplicationInput.Verb.STOP);

        assertThat(world.removed().status()).isNull();
        assertThat(world.all(ApplicationStatus.class))
                .last()
                .extracting(ApplicationStatus::state)
                .isEqualTo(State.STOPPED);
    }

    @Test
    void theDefaultTtlSparesACustomResource() {
        var settings = new LifecycleSettings(Duration.ZERO, 10, Duration.ofHours(1), null);
        World plain = new World(settings);
        plain.submit(watsonx(""));
        World owned = new World(settings);
        owned.submit(Mode.APPLY, kubeflow(), null, new ResourceRef("group", "object", 1));

        assertThat(plain.ends(Reason.COMPLETED).status().expiresAt()).isEqualTo(World.START.plusSeconds(3600));
        assertThat(owned.ends(Reason.COMPLETED).status().expiresAt()).isNull();
    }

    @ParameterizedTest
    @CsvSource({
        "Never,COMPLETED,false",
        "Never,DRIVER_ERROR,false",
        "OnFailure,COMPLETED,false",
        "OnFailure,DRIVER_ERROR,true",
        "Always,COMPLETED,true"
    })
    void apachesRetainPolicyDecidesWhetherTheDriverStays(String policy, Reason reason, boolean kept) {
        World world = World.with(apache("resourceRetainPolicy: " + policy + ", resourceRetainDurationMillis: 60000"))
                .ends(reason);

        assertThat(world.after(59).order()).isInstanceOf(kept ? KeepDriver.class : RemoveDriver.class);
        assertThat(world.after(1).removed().state().isFinal()).isTrue();
    }

    @Test
    void aDriverOnADeadNodeIsForcedOutOnlyWhereTheServerAllowsIt() {
        String manifest = kubeflow("restartPolicy: {type: Always}");
        World patient = World.with(manifest).running();
        patient.report(patient.sight().running().terminating().observed()).after(86_400);
        assertThat(patient.order()).isInstanceOf(RunDriver.class);

        World world = new World(new LifecycleSettings(Duration.ZERO, 10, null, Duration.ofMinutes(5)));
        world.submit(manifest);
        world.report(world.sight().running().terminating().observed()).after(300);
        assertThat(world.order())
                .isEqualTo(new RemoveDriver(
                        world.id(), "app-driver", true, world.status().driver().podUid()));
        assertThat(world.removed().after(Deadlines.WAIT_FOR_CAUSE).status().attempts())
                .extracting(Attempt::reason)
                .containsExactly(Reason.DRIVER_DELETED, null);
    }

    @Test
    void aLimitOfAgesDoesNotOverflow() {
        World world =
                World.with(apache("ttlAfterStopMillis: 9223372036854775807")).ends(Reason.COMPLETED);

        assertThat(world.status().expiresAt())
                .isBetween(Instant.parse("2100-01-01T00:00:00Z"), Instant.parse("2200-01-01T00:00:00Z"));
    }

    private static World blocked(World world) {
        return world.report(new DriverBlocked(world.id(), world.now, "exceeded quota"));
    }
}
