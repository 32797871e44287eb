package dev.stoker.gc.lifecycle;

import static dev.stoker.events.ExecutorCounts.Phase.COMPLETED;
import static dev.stoker.events.ExecutorCounts.Phase.FAILED;
import static dev.stoker.events.ExecutorCounts.Phase.PENDING;
import static dev.stoker.events.ExecutorCounts.Phase.RUNNING;
import static dev.stoker.gc.Manifests.kubeflow;
import static io.prometheus.client.exporter.common.TextFormat.CONTENT_TYPE_004;
import static io.prometheus.client.exporter.common.TextFormat.CONTENT_TYPE_OPENMETRICS_100;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.stoker.events.DriverReport;
import dev.stoker.events.DriverReport.ExecutorsObserved;
import dev.stoker.events.ExecutorCounts;
import dev.stoker.events.ExecutorCounts.Phase;
import dev.stoker.events.Reason;
import dev.stoker.gc.ServedMetrics;
import dev.stoker.gc.lifecycle.input.ApplicationInput;
import dev.stoker.gc.metrics.PartitionMetrics;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MetricsTest {
    private static final String RETRIED =
            kubeflow("restartPolicy: {type: OnFailure, onFailureRetries: 1, onSubmissionFailureRetries: 1}");

    private final ServedMetrics metrics = new ServedMetrics();
    private final World world = new World().countedIn(metrics.gc);

    @ParameterizedTest
    @ValueSource(strings = {CONTENT_TYPE_004, CONTENT_TYPE_OPENMETRICS_100})
    void fromTheStartTheSamplesAreExactlyThoseOfKubeflowsChart(String format) {
        List<String> expected = new ArrayList<>();
        String labels = "{app_type=\"Unknown\"} 0.0";
        for (String name : List.of("", "submit_", "failed_submission_", "running_", "success_", "failure_")) {
            expected.add("spark_application_" + name + "count" + labels);
        }
        for (String name : List.of("running", "success", "failure")) {
            expected.add("spark_executor_" + name + "_count" + labels);
        }
        for (String name : List.of(
                "success_execution_time_seconds",
                "failure_execution_time_seconds",
                "submit_latency_seconds",
                "submit_latency_seconds_histogram",
                "start_latency_seconds",
                "start_latency_seconds_histogram")) {
            expected.add("spark_application_" + name + "_count" + labels);
            expected.add("spark_application_" + name + "_sum" + labels);
        }
        String bucket = "spark_application_%s_latency_seconds_histogram_bucket{app_type=\"Unknown\",le=\"%s\"} 0.0";
        List.of("0.5", "1", "2", "4", "8", "16", "32", "64", "128", "256", "+Inf")
                .forEach(bound -> expected.add(bucket.formatted("submit", bound)));
        List.of("30", "60", "90", "120", "150", "180", "210", "240", "270", "300", "+Inf")
                .forEach(bound -> expected.add(bucket.formatted("start", bound)));

        assertThat(metrics.lines(format))
                .filteredOn(line -> !line.startsWith("#"))
                .containsExactlyInAnyOrderElementsOf(expected);
    }

    @Test
    void aRetriedApplicationCountsOnceAndEachOfItsAttemptsDoesToo() {
        world.submit(RETRIED);
        world.after(2).created().after(3).running().after(10).ends(Reason.OUT_OF_MEMORY);
        world.removed().after(1).running().after(20).ends(Reason.COMPLETED);

        assertThat(metrics.counter("stoker.applications.accepted")).isEqualTo(1);
        assertThat(metrics.counter("stoker.applications.finished")).isEqualTo(1);
        assertThat(metrics.counter("stoker.applications.finished", "state", "SUCCEEDED", "reason", "Completed"))
                .isEqualTo(1);
        assertThat(metrics.counter("stoker.attempts.finished")).isEqualTo(2);
        assertThat(metrics.counter("stoker.attempts.finished", "reason", "OutOfMemory"))
                .isEqualTo(1);
        assertThat(metrics.meters.timer("stoker.attempt.start").totalTime(TimeUnit.SECONDS))
                .isEqualTo(5 + 1);
        assertThat(metrics.meters.timer("stoker.attempt.run").totalTime(TimeUnit.SECONDS))
                .isEqualTo(10 + 20);
        assertKubeflow(Map.of(
                "count", 1,
                "submit_count", 2,
                "success_count", 1,
                "failure_count", 0,
                "running_count", 0,
                "submit_latency_seconds_sum", 2,
                "start_latency_seconds_sum", 5,
                "start_latency_seconds_histogram_count", 1,
                "success_execution_time_seconds_sum", 1 + 20));
    }

    @Test
    void eachRejectedDriverIsAFailedSubmissionAndTheLastIsAFailure() {
        world.submit(RETRIED);
        world.refused().removed().after(60).refused();

        assertKubeflow(Map.of("failed_submission_count", 2, "submit_count", 0, "failure_count", 1));
        assertThat(metrics.counter("stoker.applications.finished", "state", "FAILED", "reason", "SubmissionFailed"))
                .isEqualTo(1);
    }

    @Test
    void aDeletedApplicationHasStoppedAndIsNoFailureOfKubeflows() {
        world.submit(kubeflow());
        world.running().command(ApplicationInput.Verb.DELETE);
        world.removed();

        assertThat(metrics.counter("stoker.applications.finished", "state", "STOPPED"))
                .isEqualTo(1);
        assertKubeflow(Map.of("failure_count", 0, "success_count", 0, "running_count", 0));
    }

    @Test
    void reportsThatComeAgainAddNothing() {
        world.submit(kubeflow());
        List<DriverReport> reports = List.of(
                world.sight().created(),
                world.sight().running().observed(),
                executors(new ExecutorCounts(0, 0, 4, 2, 1, Map.of())),
                world.sight().running().ended(Reason.DRIVER_ERROR).observed());

        reports.forEach(world::report);
        reports.forEach(world::report);

        assertKubeflow(Map.of("submit_count", 1, "failure_count", 1, "failure_execution_time_seconds_count", 1));
        assertThat(metrics.kubeflow("spark_executor_failure_count")).isEqualTo(3);
        assertThat(metrics.counter("stoker.executors.lost")).isEqualTo(3);
    }

    @Test
    void anExecutorThatRanAndEndsWithoutFailingIsASuccessAlsoIfSparkDeletedItOrItIsNoLongerListed() {
        world.submit(kubeflow());
        Map<String, Phase> first = Map.of("a", RUNNING, "b", RUNNING, "c", RUNNING, "d", RUNNING, "e", PENDING);
        Map<String, Phase> second = Map.of("a", RUNNING, "b", COMPLETED, "c", FAILED, "e", COMPLETED);

        world.running().report(executors(new ExecutorCounts(1, 4, 0, 0, 0, first)));
        world.report(executors(new ExecutorCounts(0, 1, 0, 1, 0, second)));
        world.report(executors(new ExecutorCounts(0, 1, 1, 1, 0, second)));

        assertThat(metrics.kubeflow("spark_executor_success_count")).isEqualTo(2);
        assertThat(metrics.kubeflow("spark_executor_failure_count")).isEqualTo(1);
    }

    @Test
    void theGaugesSayWhatAnApplicationWaitsFor() {
        world.submit(RETRIED);
        assertThat(waiting()).isEqualTo(Map.of("pod", 1));
        world.created();
        assertThat(waiting()).isEqualTo(Map.of("node", 1));
        world.report(world.sight().observed());
        assertThat(waiting()).isEqualTo(Map.of("container", 1));
        world.running().report(executors(new ExecutorCounts(1, 2, 0, 0, 0, Map.of())));
        assertThat(waiting()).isEqualTo(Map.of("executors", 1));
        assertThat(metrics.gauge("stoker.executors", "state")).isEqualTo(Map.of("pending", 1, "running", 2));
        assertThat(metrics.kubeflow("spark_executor_running_count")).isEqualTo(2);
        assertKubeflow(Map.of("running_count", 1));
        world.ends(Reason.DRIVER_ERROR).removed();
        assertThat(waiting()).isEqualTo(Map.of("restart", 1));
        assertThat(metrics.gauge("stoker.executors", "state")).isEmpty();
    }

    @Test
    void aDecisionCountsWhenItIsCommittedAndNeverIfItsPartitionIsClosedFirst() {
        PartitionMetrics aborted = metrics.gc.open(null);
        World first = new World();
        first.onDecision = aborted::decided;
        first.submit(kubeflow());
        assertKubeflow(Map.of("count", 0));
        aborted.close();

        world.submit(kubeflow());

        assertKubeflow(Map.of("count", 1));
        assertThat(waiting()).isEqualTo(Map.of("pod", 1));
    }

    @Test
    void aRestoredPartitionCountsOnlyWhatHappensAfterTheRestore() {
        World restored = World.with(RETRIED).running().after(10);
        Sight lostEnd = restored.sight().running().ended(Reason.PREEMPTED);
        PartitionMetrics partition = metrics.gc.open(restored.after(60).now);
        restored.onDecision = partition::decided;

        restored.feed(new ApplicationInput.Disrupted(lostEnd.preempted()));
        restored.report(lostEnd.observed()).removed().after(60).running().ends(Reason.COMPLETED);
        metrics.gc.committed();

        assertThat(metrics.counter("stoker.preemptions")).isZero();
        assertThat(metrics.counter("stoker.restarts")).isZero();
        assertThat(metrics.counter("stoker.attempts.finished")).isEqualTo(1);
        assertKubeflow(Map.of("count", 0, "submit_count", 1, "success_count", 1));
    }

    @Test
    void thePrefixLabelsAndBucketsAreSetAsUnderKubeflowAndValuesPastTheLimitShareASeries() {
        ServedMetrics set = new ServedMetrics(
                "prefix=data-",
                "labels=example.com/team,namespace,app-type",
                "max-label-sets=2",
                "start-latency-buckets=2.5,1000");
        for (String team : List.of("a", "b", "c", "d", "a")) {
            World run = new World().countedIn(set.gc);
            run.submit(kubeflow().replace("name: app,", "name: app, labels: {example.com/team: " + team + "},"));
            run.running();
        }

        String name = "data_spark_application_running_count";
        assertThat(set.lines(CONTENT_TYPE_004))
                .anyMatch(line -> line.contains("le=\"1000\""))
                .filteredOn(line -> line.startsWith(name))
                .containsExactlyInAnyOrder(
                        name + "{example_com_team=\"Unknown\",namespace=\"Unknown\",app_type=\"Unknown\"} 0.0",
                        name + "{example_com_team=\"a\",namespace=\"default\",app_type=\"Unknown\"} 2.0",
                        name + "{example_com_team=\"b\",namespace=\"default\",app_type=\"Unknown\"} 1.0",
                        name + "{example_com_team=\"Other\",namespace=\"Other\",app_type=\"Other\"} 2.0");
    }

    @Test
    void withAnEmptyListTheSeriesHaveNoLabel() {
        ServedMetrics bare = new ServedMetrics("labels=");

        new World().countedIn(bare.gc).submit(kubeflow());

        assertThat(bare.lines(CONTENT_TYPE_004)).contains("spark_application_count 1.0");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            prefix                 | 1st
            prefix                 | my team
            labels                 | le
            labels                 | app-type,app_type
            labels                 | __name__
            labels                 | a,b,c,d,e,f,g,h,i,j,k
            max-label-sets         | 0
            start-latency-buckets  | 2,1
            submit-latency-buckets | 1,NaN
            """)
    void aBadSettingIsRefusedByItsName(String setting, String value) {
        assertThatThrownBy(() -> new ServedMetrics(setting + "=" + value))
                .hasMessageStartingWith("stoker.kubeflow-metrics." + setting);
    }

    private ExecutorsObserved executors(ExecutorCounts counts) {
        return new ExecutorsObserved(world.id(), world.now, "epoch", counts, null);
    }

    private Map<String, Integer> waiting() {
        return metrics.gauge("stoker.applications.waiting", "reason");
    }

    private void assertKubeflow(Map<String, Integer> expected) {
        expected.forEach((name, value) -> assertThat(metrics.kubeflow("spark_application_" + name))
                .as(name)
                .isEqualTo((double) value));
    }
}
