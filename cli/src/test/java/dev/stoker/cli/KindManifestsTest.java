package dev.stoker.cli;

import static dev.stoker.cli.FakeGateway.event;
import static dev.stoker.cli.FakeGateway.problem;
import static dev.stoker.cli.FakeGateway.reply;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.cli.manifests.YamlFile;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Schedules and queues in {@code submit}, {@code apply}, {@code validate} and {@code convert}. */
class KindManifestsTest extends CommandTestBase {
    private static final String SCHEDULES = "POST /schedules";
    private static final String QUEUES = "POST /queues";
    private static final String QUEUE = """
            apiVersion: stoker.dev/v1
            kind: SparkQueue
            metadata:
              name: small
            spec:
              maxApplications: 1
              memory: 4Gi
            """;
    private static final String SCHEDULE =
            """
            apiVersion: sparkoperator.k8s.io/v1beta2
            kind: ScheduledSparkApplication
            metadata:
              name: nightly
            spec:
              schedule: "0 2 * * *"
              timeZone: Europe/Berlin
              template:
            """ + manifest("any").split("spec:\n", -1)[1].indent(2);

    @BeforeEach
    void acceptEverything() {
        gateway.on(SUBMIT, created());
        gateway.on(SCHEDULES, reply(201, schedule(1).put("result", "CREATED")));
        gateway.on(QUEUES, reply(201, queue().put("result", "CREATED")));
    }

    @Test
    void aQueueIsDecidedBeforeAnythingThatMayJoinItIsSent() {
        gateway.on(
                QUEUES,
                reply(202, "{\"namespace\": \"default\", \"name\": \"small\", \"result\": \"PENDING\"}"),
                reply(201, queue().put("result", "CREATED")));
        input = manifest("etl") + "---\n" + SCHEDULE + "---\n" + QUEUE;

        Run run = stoker("submit");

        assertThat(gateway.requests)
                .extracting(FakeGateway.Request::route)
                .containsExactly(QUEUES, QUEUES, SCHEDULES, SUBMIT);
        assertThat(run.out()).isEqualTo("""
                queue default/small created
                  Limits: 1 running, 4Gi of memory
                schedule default/nightly created
                  Next runs (Europe/Berlin): 2025-03-02 02:00:00 (in 21h50m), 2025-03-03 02:00:00
                default/etl created
                """);
    }

    @Test
    void validateNeedsNoServerToTellTheNextTimesAndTheLimits() {
        input = QUEUE.replace("4Gi", "${MEMORY}") + "---\n"
                + SCHEDULE.replace("1g", "${MEMORY}").replace("etl:1", "etl:${TAG}");

        Run run = stoker("validate", "--strict", "--set", "MEMORY=2Gi", "--set", "TAG=2");

        assertThat(run.exit()).as(run.out()).isZero();
        assertThat(run.out())
                .containsSubsequence(
                        "<stdin>:1: queue small is valid",
                        "Limits: 1 running, 2Gi of memory",
                        "schedule nightly is valid",
                        "Next runs (Europe/Berlin): 2025-03-02 02:00:00 (in 21h50m), 2025-03-03 02:00:00");
        assertThat(json(stoker("validate", "--set", "MEMORY=2Gi", "--set", "TAG=2", "-o", "json")
                                .out())
                        .at("/objects/1/status/nextRunAt")
                        .asText())
                .isEqualTo("2025-03-02T01:00:00Z");
        assertThat(gateway.requests).isEmpty();
    }

    @Test
    void validateNamesTheLineAndFieldOfEachFault() {
        input = QUEUE.replace("maxApplications: 1", "maxApplications: many") + "---\n"
                + SCHEDULE.replace("0 2 *", "0 25 *");

        Run run = stoker("validate");

        assertThat(run.exit()).isEqualTo(2);
        assertThat(run.out()).contains("<stdin>:6: error: spec.maxApplications:", "<stdin>:14: error: spec.schedule:");
    }

    @Test
    void aMisspeltKindIsRefusedAndNotSkipped() {
        input = QUEUE.replace("SparkQueue", "Queue") + "---\n" + SCHEDULE.replace("Scheduled", "Sheduled");

        assertThat(stoker("validate").out())
                .contains("kind: expected SparkQueue", "kind: expected ScheduledSparkApplication");
    }

    @Test
    void theExamplesHaveNoFinding() {
        Run run = stoker("validate", "--strict", "../examples/queue.yaml", "../examples/schedule.yaml");

        assertThat(run.exit()).as(run.out()).isZero();
    }

    @Test
    void overridesReachASchedulesRunsAndLeaveAQueueOnlyItsLabels() {
        input = SCHEDULE + "---\n" + QUEUE;

        Run run = stoker(
                "submit", "--conf", "spark.driver.memory=3g", "-l", "team=ads", "--queue", "small", "--priority", "-5");

        JsonNode schedule = sent(SCHEDULES);
        assertThat(schedule.at("/spec/template/driver/memory").asText()).isEqualTo("3g");
        assertThat(schedule.at("/spec/template/sparkConf/spark.driver.memory").asText())
                .isEqualTo("3g");
        assertThat(schedule.at("/metadata/labels/stoker.dev~1queue").asText()).isEqualTo("small");
        assertThat(schedule.at("/metadata/annotations/stoker.dev~1priority").asText())
                .isEqualTo("-5");
        assertThat(sent(QUEUES).path("metadata"))
                .isEqualTo(json("{\"name\": \"small\", \"labels\": {\"team\": \"ads\"}}"));
        assertThat(sent(QUEUES).path("spec").has("sparkConf")).isFalse();
        assertThat(run.err()).isEmpty();
    }

    @Test
    void aSparkSubmitLineJoinsItsQueueAndIsToldIfThereIsNone() {
        gateway.on("GET /queues/default/smal", problem(404, "There is no such queue."));

        Run run = stoker("--queue", "smal", "--priority", "7", "--no-wait", "--class", "Etl", "local:///etl.jar");

        assertThat(sent(SUBMIT).at("/metadata/labels/stoker.dev~1queue").asText())
                .isEqualTo("smal");
        assertThat(sent(SUBMIT).at("/metadata/annotations/stoker.dev~1priority").asText())
                .isEqualTo("7");
        assertThat(run.err()).contains("--queue: there is no queue default/smal");
    }

    @Test
    void aFaultyPriorityIsToldByItsOption() {
        input = manifest("etl");

        assertThat(stoker("validate", "--priority", "high").out()).contains("error: --priority: ");
        assertThat(stoker("validate", "--queue", "").err()).contains("--queue is empty");
    }

    @Test
    void anOptionThatIsOfNoUseIsRefusedAndNothingIsSent() {
        String schedule = file("schedule.yaml", SCHEDULE);
        String queue = file("queue.yaml", QUEUE);

        assertRefused(stoker("submit", schedule, "--wait"), "stoker schedule run NAME --wait");
        assertRefused(stoker("apply", queue, "--follow"), "--follow waits for applications");
        assertRefused(stoker("submit", schedule, "--upload"), "--upload: a schedule takes no files");
        assertRefused(stoker("submit", queue, "--upload"), "only queues here");
        assertRefused(stoker("submit", queue, "--conf", "spark.a=b"), "only queues here");
        assertRefused(stoker("convert", "--to", "apache", schedule), "a schedule has only kubeflow's format");
        assertRefused(stoker("convert", "--to", "apache", queue), "a queue has only one format");
        assertThat(gateway.requests).isEmpty();
    }

    @Test
    void aWaitIsForTheApplicationsAmongThem() {
        gateway.on(WATCH, gateway.stream(event("status", failed(2))));
        input = QUEUE + "---\n" + SCHEDULE + "---\n" + manifest("etl");

        Run run = stoker("submit", "--wait");

        assertThat(run.exit()).isEqualTo(1);
        assertThat(run.err()).contains("not for the runs of a schedule").doesNotContain("removed");
    }

    @Test
    void aQueueInTheFileLeavesAnApplicationsIdempotencyKeyAsItWas() {
        input = QUEUE + "---\n" + manifest("etl");

        stoker("submit", "--idempotency-key", "day-1");

        assertThat(gateway.requests(SUBMIT).get(0).header("Idempotency-Key")).isEqualTo("day-1");
    }

    private JsonNode sent(String route) {
        return YamlFile.read(
                Path.of(file("sent.yaml", gateway.requests(route).get(0).body())));
    }

    private static void assertRefused(Run run, String why) {
        assertThat(run.exit()).as(run.err()).isEqualTo(2);
        assertThat(run.err()).contains(why);
    }
}
