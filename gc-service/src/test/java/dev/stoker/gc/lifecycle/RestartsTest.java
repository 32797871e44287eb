package dev.stoker.gc.lifecycle;

import static dev.stoker.gc.Manifests.annotated;
import static dev.stoker.gc.Manifests.apache;
import static dev.stoker.gc.Manifests.kubeflow;
import static dev.stoker.gc.Manifests.watsonx;
import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.events.ApplicationStatus.Attempt;
import dev.stoker.events.DriverReport.DriverBlocked;
import dev.stoker.events.Reason;
import dev.stoker.events.State;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The restart rules as tables. A story is a list of endings, each {@code kind} or {@code kind@seconds it ran}. Its
 * result lists the seconds from each ending to the next attempt, and the final state if there is one.
 */
class RestartsTest {

    @ParameterizedTest(name = "{0}: {1} -> {2}")
    @CsvSource(delimiter = '|', textBlock = """
            type: Never                                              | error                          | FAILED
            type: Never, onFailureRetries: 3                         | preempted                      | FAILED
            type: OnFailure                                          | error                          | FAILED
            type: OnFailure                                          | preempted                      | FAILED
            type: OnFailure, onFailureRetries: 2                     | ok                             | SUCCEEDED
            type: OnFailure, onFailureRetries: 2                     | error oom deleted              | 5 10 FAILED
            type: OnFailure, onFailureRetries: 2                     | error@3 error@60 ok            | 2 0 SUCCEEDED
            type: OnFailure, onFailureRetries: 2                     | refused                        | FAILED
            type: OnFailure, onSubmissionFailureRetries: 1           | refused error                  | 5 FAILED
            type: OnFailure, onSubmissionFailureRetries: 1           | quota quota                    | 0 FAILED
            type: OnFailure, onSubmissionFailureRetries: 14          | refused evicted@60             | 5 FAILED
            type: OnFailure, onSubmissionFailureRetries: 14          | preempted@60                   | FAILED
            type: OnFailure, onSubmissionFailureRetries: 14          | deleted@60                     | FAILED
            type: OnFailure, onSubmissionFailureRetries: 14          | pending                        | FAILED
            type: OnFailure, onFailureRetries: 1                     | pending pending                | 0 FAILED
            type: OnFailure, onFailureRetries: 1, onSubmissionFailureRetries: 1 | error refused error | 5 10 FAILED
            type: OnFailure, onFailureRetries: 1                     | preempted evicted error error  | 5 5 5 FAILED
            type: OnFailure, onSubmissionFailureRetries: 1, onSubmissionFailureRetryInterval: 7 | refused | 7
            type: Always                                             | ok error error ok error        | 0 5 10 0 5
            type: Always, onFailureRetryInterval: 250                | error error error error        | 250 500 600 600
            type: Always, onFailureRetryInterval: 250                | error error error@600 error    | 250 500 0 500
            type: Always, onFailureRetryInterval: 3600               | error error                    | 3600 3600
            """)
    void kubeflowCountsRunsAndSubmissionsApartAndBacksOffLinearly(String policy, String story, String result) {
        assertThat(tell(kubeflow("restartPolicy: {" + policy + "}"), story)).isEqualTo(result);
    }

    @ParameterizedTest(name = "{0}: {1} -> {2}")
    @CsvSource(delimiter = '|', textBlock = """
            restartPolicy: Never                                     | evicted                        | FAILED
            restartPolicy: OnFailure                                 | error@100 refused error error  | 30 30 30 FAILED
            restartPolicy: OnFailure, maxRestartAttempts: 0          | preempted                      | FAILED
            restartPolicy: OnFailure, maxRestartOnFailure: 0, maxRestartOnSchedulingFailure: 2 | refused evicted@60 | 30 FAILED
            restartPolicy: Always, maxRestartAttempts: 2             | ok error ok                    | 30 30 SUCCEEDED
            restartPolicy: OnInfrastructureFailure                   | error                          | FAILED
            restartPolicy: OnInfrastructureFailure                   | deleted                        | FAILED
            restartPolicy: OnInfrastructureFailure                   | unready                        | FAILED
            restartPolicy: OnInfrastructureFailure                   | refused pending quota refused  | 30 30 30 FAILED
            restartPolicy: OnInfrastructureFailure, maxRestartAttempts: 1 | preempted evicted refused ok | 30 30 30 SUCCEEDED
            restartPolicy: Always, maxRestartAttempts: 9, maxRestartOnFailure: 1 | error ok error error | 30 30 30 FAILED
            restartPolicy: OnFailure, maxRestartOnFailure: 1         | error refused                  | 30 FAILED
            restartPolicy: OnFailure, maxRestartAttempts: 9, maxRestartOnSchedulingFailure: 1 | refused error refused refused | 30 30 30 FAILED
            restartPolicy: Always, restartBackoffMillis: 1000, restartBackoffMillisForFailure: 2000 | ok error refused | 1 2 2
            restartPolicy: OnFailure, restartBackoffMillisForSchedulingFailure: 4000 | error refused  | 30 4
            restartPolicy: OnFailure, maxRestartAttempts: 1, restartCounterResetMillis: 60000 | error error@60 error@59 | 30 30 FAILED
            """)
    void apacheBoundsAllRestartsAndWaitsAFixedTimeAfterTheEnd(String config, String story, String result) {
        assertThat(tell(apache("restartConfig: {" + config + "}"), story)).isEqualTo(result);
    }

    @ParameterizedTest(name = "{0}: {1} -> {2}")
    @CsvSource(delimiter = '|', textBlock = """
            ''                                                         | error                     | FAILED
            ''                                                         | preempted                 | FAILED
            "max_retries": "2",                                        | error refused error       | 0 0 FAILED
            "max_retries": "1",                                        | preempted error ok        | 0 0 SUCCEEDED
            "max_retries": "3", "min_retry_interval_in_seconds": "30", | error@10 error@45 error   | 20 0 30
            """)
    void watsonxSpacesTheStartsOfItsAttempts(String fields, String story, String result) {
        assertThat(tell(watsonx(fields), story)).isEqualTo(result);
    }

    @Test
    void disruptionsHaveABudgetOfTheirOwn() {
        String policy = "restartPolicy: {type: OnFailure, onFailureRetries: 5}";

        assertThat(tell(kubeflow(policy), "preempted ".repeat(11))).isEqualTo("5 ".repeat(10) + "FAILED");
        assertThat(tell(annotated("stoker.dev/disruption-retries: '1'", policy), "evicted evicted"))
                .isEqualTo("5 FAILED");
        assertThat(tell(kubeflow("restartPolicy: {type: Always}"), "preempted ".repeat(12)))
                .doesNotContain("FAILED");
    }

    @Test
    void retriesOfSubmissionsAloneRerunAnEvictedDriverOnlyWithTheAnnotation() {
        String policy = "restartPolicy: {type: OnFailure, onSubmissionFailureRetries: 14}";

        assertThat(World.with(kubeflow(policy))
                        .running()
                        .ends(Reason.EVICTED)
                        .status()
                        .message())
                .endsWith("No retry is left: onFailureRetries is 0.");
        assertThat(tell(annotated("stoker.dev/disruption-retries: '1'", policy), "evicted@60 evicted@60"))
                .isEqualTo("0 FAILED");
    }

    @Test
    void theMessageNamesTheRuleThatDecided() {
        World world = World.with(kubeflow("restartPolicy: {type: OnFailure, onFailureRetries: 1}"));

        assertThat(world.ends(Reason.DRIVER_ERROR).removed().status().message())
                .isEqualTo(
                        "it ended. Retry 1 of 1 (onFailureRetries). The next attempt starts at 2030-01-01T00:00:05Z.");
        assertThat(world.after(5).ends(Reason.DRIVER_ERROR).status().message())
                .isEqualTo("it ended. No retry is left: onFailureRetries is 1.");
    }

    @Test
    void theStatusKeepsTheLastTwentyAttempts() {
        World world = World.with(kubeflow("restartPolicy: {type: Always}"));
        for (int i = 0; i < 50; i++) {
            world.ends(Reason.COMPLETED).removed();
        }

        assertThat(world.status().attempts())
                .extracting(Attempt::number)
                .isEqualTo(IntStream.rangeClosed(32, 51).boxed().toList());
    }

    private static String tell(String manifest, String story) {
        World world = World.with(manifest);
        List<String> result = new ArrayList<>();
        for (String termination : story.strip().split(" ", -1)) {
            end(world, termination.split("@", -1));
            if (world.status().nextAttemptAt() == null) {
                result.add(world.state().name());
                continue;
            }
            int attempt = world.status().attempt();
            Duration wait = Duration.between(world.now, world.status().nextAttemptAt());
            result.add(Long.toString(wait.toSeconds()));
            world.removed();
            if (!wait.isZero()) {
                assertThat(world.after(wait.minusMillis(1)).state()).isEqualTo(State.RESTARTING);
                world.after(Duration.ofMillis(1));
            }
            assertThat(world.id().attempt()).isEqualTo(attempt + 1);
        }
        return String.join(" ", result);
    }

    private static void end(World world, String[] termination) {
        if (termination.length > 1) {
            world.running().after(Long.parseLong(termination[1]));
        }
        switch (termination[0]) {
            case "ok" -> world.ends(Reason.COMPLETED);
            case "error" -> world.ends(Reason.DRIVER_ERROR);
            case "oom" -> world.ends(Reason.OUT_OF_MEMORY);
            case "deleted" -> world.report(world.sight().gone(Reason.DRIVER_DELETED));
            case "preempted" -> world.ends(Reason.PREEMPTED);
            case "evicted" -> world.ends(Reason.EVICTED);
            case "refused" -> world.refused();
            case "quota" -> untilDeadline(world.report(new DriverBlocked(world.id(), world.now, "exceeded quota")));
            case "pending" -> untilDeadline(world.created().report(world.sight().observed()));
            case "unready" ->
                untilDeadline(world.report(world.sight().started().observed())).removed();
            default -> throw new IllegalArgumentException(termination[0]);
        }
    }

    private static World untilDeadline(World world) {
        return world.after(Duration.between(world.now, world.application().wakeAt()));
    }
}
