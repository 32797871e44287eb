package dev.stoker.system.kubectl;

import static dev.stoker.system.kubectl.Group.KUBEFLOW;
import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.events.ScheduleStatus;
import dev.stoker.system.harness.Scenario;
import dev.stoker.system.harness.SystemTest;
import dev.stoker.system.harness.Waits;
import io.fabric8.kubernetes.api.model.Pod;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;

/** A daily schedule whose tick was due an hour ago. Each test lays it out under another installation's name, and hands it over. */
class ScheduleTakeoverIT extends SystemTest {
    private static final String INSTALLATION = "stoker.dev/installation";
    private static final String HAND_OVER = "{'metadata':{'annotations':{'" + INSTALLATION + "':null}}}";
    private static final Duration DAY = Duration.ofDays(1);

    private final Instant due = Instant.now().truncatedTo(ChronoUnit.SECONDS).minusSeconds(3600);
    private final Instant yesterday = due.minus(DAY);
    private final ScheduleByKubectl schedule = new ScheduleByKubectl(namespace, "nightly");

    @BeforeAll
    static void installOurDefinitions() {
        Definitions.installOwn();
    }

    @Scenario
    void aDueTickRunsOnceAndTheOperatorsRunsGiveWayToNewOnes() {
        layOut("Allow");
        String oldest = operatorsRun(yesterday.minus(DAY), "FAILED");
        operatorsRun(yesterday, "COMPLETED");

        schedule.patch(HAND_OVER);

        assertThat(schedule.awaitRunAfter(run(yesterday))).isEqualTo(run(due));
        schedule.awaitStatus(
                status -> status.at("/pastSuccessfulRunNames/0").asText().equals(run(yesterday)));
        node.exit(awaitDriver(run(due), 1), 0);
        KUBEFLOW.awaitGone(namespace, run(yesterday));
        schedule.awaitStatus(
                status -> status.at("/pastFailedRunNames/0").asText().equals(oldest));
        KUBEFLOW.awaitState(namespace, run(due), "COMPLETED");
        assertThat(schedule.runObjects()).containsExactlyInAnyOrder(oldest, run(due));
        schedule.delete();
    }

    @Scenario
    void aRunThatTheOperatorDiedBeforeRecordingIsNotRepeatedAfterASuspension() {
        layOut("Allow");
        schedule.patch("{'spec':{'suspend':true}}");
        String unrecorded = operatorsRun(due.plusSeconds(1), "COMPLETED");

        schedule.patch(HAND_OVER);

        assertThat(schedule.awaitRunAfter(run(yesterday))).isEqualTo(unrecorded);
        schedule.patch("{'spec':{'suspend':false}}");
        schedule.awaitStatus(status -> !status.at("/stoker/suspended").asBoolean());
        assertNothingRunsUntil(due.plusSeconds(1).plus(DAY));
    }

    @Scenario
    void underForbidTheTickWaitsForTheOperatorsRun() {
        layOut("Forbid");
        Pod driver = driver(run(yesterday));
        operatorsRun(yesterday, "RUNNING");

        schedule.patch(HAND_OVER);
        awaitHeldBackFor(run(yesterday));
        node.exit(driver, 0);

        assertThat(schedule.awaitRunAfter(run(yesterday))).isEqualTo(run(due));
        schedule.delete();
    }

    @Scenario
    void underReplaceTheOperatorsRunIsDeletedAndTheTickWaitsForItsDriver() {
        layOut("Replace");
        Pod driver = driver(run(yesterday));
        operatorsRun(yesterday, "RUNNING");

        schedule.patch(HAND_OVER);
        KUBEFLOW.awaitGone(namespace, run(yesterday));
        awaitHeldBackFor(run(yesterday));
        cluster.client().resource(driver).delete();

        assertThat(schedule.awaitRunAfter(run(yesterday))).isEqualTo(run(due));
        schedule.delete();
    }

    @Scenario
    void afterKafkaIsLostADriverProvesItsTickAndItsObjectIsNotSubmitted() {
        layOut("Forbid");
        schedule.patch("{'metadata':{'annotations':{'stoker.dev/next-run':'" + yesterday + "/0'}}}");
        Pod driver = driver(run(due));
        KUBEFLOW.create(kubeflow(run(due))
                .label(ScheduleStatus.LABEL, "nightly")
                .annotation(INSTALLATION, stoker.name())
                .annotation("stoker.dev/run", "stoker://runs/" + run(due) + "/lost"));

        schedule.patch(HAND_OVER);
        awaitHeldBackFor(run(due));
        KUBEFLOW.awaitGone(namespace, run(due));
        node.exit(driver, 0);

        assertNothingRunsUntil(due.plus(DAY));
    }

    private void layOut(String policy) {
        schedule.kubectl()
                .apply(kubeflow("nightly")
                        .annotation(INSTALLATION, "operator")
                        .scheduled("@every 24h")
                        .with("/spec/concurrencyPolicy", policy));
        schedule.patchStatus("{'scheduleState':'Scheduled','nextRun':'%s','lastRun':'%s','lastRunName':'%s'}"
                .formatted(due, yesterday, run(yesterday)));
    }

    private String operatorsRun(Instant at, String state) {
        Map<String, String> owner = Map.of(
                "apiVersion",
                "sparkoperator.k8s.io/v1beta2",
                "kind",
                "ScheduledSparkApplication",
                "name",
                "nightly",
                "uid",
                schedule.get().at("/metadata/uid").asText());
        KUBEFLOW.create(kubeflow(run(at))
                .label(ScheduleStatus.LABEL, "nightly")
                .annotation(INSTALLATION, "operator")
                .with("/metadata/ownerReferences", List.of(owner)));
        KUBEFLOW.writeStatus(namespace, run(at), "{'applicationState':{'state':'" + state + "'},'driverInfo':{}}");
        KUBEFLOW.patch(namespace, run(at), HAND_OVER);
        return run(at);
    }

    private Pod driver(String run) {
        return standIns.driver(
                namespace,
                run + "-driver",
                Map.of("sparkoperator.k8s.io/app-name", run, ScheduleStatus.LABEL, "nightly"));
    }

    private void awaitHeldBackFor(String run) {
        schedule.awaitStatus(status -> status.path("reason").asText().contains(run));
        api.get("/api/v1/schedules/" + namespace + "/nightly").expect(404);
    }

    private void assertNothingRunsUntil(Instant tick) {
        assertThat(schedule.awaitStatus(status -> status.path("stoker").has("runs"))
                        .path("nextRun")
                        .asText())
                .isEqualTo(tick.toString());
        Waits.await("the Event").until(() -> schedule.events("Normal").contains("Created"));
        assertThat(api.get("/api/v1/schedules/" + namespace + "/nightly").json().at("/status/runs"))
                .isEmpty();
        schedule.delete();
    }

    private static String run(Instant at) {
        return "nightly-" + at.getEpochSecond() + "000000000";
    }
}
