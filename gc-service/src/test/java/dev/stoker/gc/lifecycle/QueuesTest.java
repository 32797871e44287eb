package dev.stoker.gc.lifecycle;

import static dev.stoker.gc.lifecycle.TeamManifests.inQueue;
import static dev.stoker.gc.lifecycle.TeamManifests.job;
import static dev.stoker.gc.lifecycle.TeamManifests.priority;
import static dev.stoker.gc.lifecycle.TeamManifests.queue;
import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.engine.Decision;
import dev.stoker.events.ApplicationEvent;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.DriverOrder;
import dev.stoker.events.Notification;
import dev.stoker.events.QueueStatus;
import dev.stoker.events.Reason;
import dev.stoker.events.RequestAnswered;
import dev.stoker.events.ResourceRequests;
import dev.stoker.events.State;
import dev.stoker.gc.lifecycle.model.LifecycleSettings;
import dev.stoker.spec.sizing.SparkDefaults;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class QueuesTest {
    private static final String RETRIES =
            "restartPolicy: {type: OnFailure, onFailureRetries: 3, onFailureRetryInterval: 10}";

    private Simulation gc = new Simulation();

    @Test
    void withoutAQueueAnApplicationStartsInItsFirstDecisionAndSendsNoMessage() {
        gc.prompt = false;
        gc.onDecision = decision -> assertThat(decision.messages()).isEmpty();

        assertThat(gc.apply(job("a")).status().queue()).isNull();

        assertThat(gc.drivers).containsOnlyKeys("a");
    }

    @Test
    void oneThatWaitsSaysItsPlaceAndWhatItLacksAndStartsWhenThereIsRoom() {
        gc.apply(queue("default", "maxApplications: 1, cpu: 3, memory: 4Gi"));
        submit("a", "b", "c");

        ApplicationStatus waiting = gc.application("c");
        assertThat(waiting.state()).isEqualTo(State.ACCEPTED);
        assertThat(waiting.queue().position()).isEqualTo(2);
        assertThat(waiting.message())
                .isEqualTo(
                        "Waiting in queue default. It needs a place, and 1 of 1 are taken. It needs 2 CPU, and 1 of 3 is free."
                                + " It needs 2816Mi of memory, and 1280Mi of 4Gi is free.");
        assertThat(gc.queue("default").next()).containsExactly("b", "c");

        gc.end("a", Reason.COMPLETED);
        gc.pass(Duration.ofSeconds(1));

        assertThat(gc.drivers).containsOnlyKeys("b");
        assertThat(gc.application("a").queue()).isNull();
        assertThat(gc.application("c").queue().position()).isEqualTo(1);
        assertThat(history("b")).startsWith("Submitted", "Queued", "Admitted", "DriverCreated");
    }

    @Test
    void priorityGoesBeforeArrivalAndCanBeChangedWhileWaiting() {
        gc.apply(queue("default", "maxApplications: 1"));
        submit("first", "z", "y");
        gc.apply(job("low", 2, priority(-1), ""));
        gc.apply(job("high", 2, priority(5), ""));
        gc.apply(job("late", 2, "", ""));
        gc.apply(job("late", 2, priority(3), ""));

        assertThat(drain()).containsExactly("first", "high", "late", "z", "y", "low");
    }

    @Test
    void smallOnesDoNotPassALargeOne() {
        gc.apply(queue("default", "cpu: 6"));
        submit("a");
        gc.apply(job("large", 6, "", ""));
        submit("small");

        assertThat(gc.drivers).containsOnlyKeys("a");
        assertThat(gc.application("small").message()).endsWith("It would fit, but large goes first.");
        assertThat(drain()).containsExactly("a", "large", "small");
    }

    @Test
    void oneThatCanNeverFitFailsAtOnceAndIsNotRetried() {
        gc.apply(queue("default", "cpu: 4"));
        gc.apply(job("large", 5, "", "restartPolicy: {type: Always}"));

        assertThat(gc.application("large").state()).isEqualTo(State.FAILED);
        assertThat(gc.application("large").message())
                .contains("never fit into queue default", "5 CPU and 7040Mi", "the queue's cpu is 4");
    }

    @Test
    void eachRefusalIsANotificationOfItsOwn() {
        gc.apply(queue("default", "cpu: 1"));
        gc.apply(job("a", 2, "annotations: {stoker.dev/notify: pager}", ""));
        gc.act("a", "restart");

        assertThat(gc.all(Notification.class))
                .extracting(Notification::id)
                .hasSize(2)
                .doesNotHaveDuplicates();
    }

    @Test
    void pastMaxWaitingANewcomerIsRefusedAlsoWhileTheQueueIsStillCounting() {
        gc.prompt = false;
        gc.apply(queue("default", "maxApplications: 1, maxWaiting: 1"));
        Random random = new Random(1);
        List<String> names = List.of("a", "b", "c", "d");
        gc.deliverAll();
        gc.loseMessages();
        names.forEach(name -> {
            gc.apply(job(name));
            gc.deliver(random);
        });
        gc.deliverAll();
        gc.prompt = true;
        submit("e");

        assertThat(gc.drivers).containsOnlyKeys("a");
        assertThat(gc.queue("default").next()).containsExactly("b");
        assertThat(Stream.of("c", "d", "e").map(gc::application))
                .allMatch(status ->
                        status.state() == State.FAILED && status.message().contains("at most 1 may wait"));
    }

    @Test
    void namingAQueueThatDoesNotExistLeadsToTheDefaultOne() {
        gc.apply(queue("default", "maxApplications: 0"));
        gc.apply(queue("fast", ""));
        gc.apply(job("sly", 2, inQueue("nowhere"), ""));
        gc.apply(job("honest", 2, inQueue("fast"), ""));

        assertThat(gc.drivers).containsOnlyKeys("honest");
        assertThat(gc.application("sly").queue().name()).isEqualTo("default");
        assertThat(history("sly")).contains("QueueNotFound");
    }

    @ParameterizedTest
    @ValueSource(strings = {"stop", "delete", "suspend"})
    void aPlaceIsFreeOnlyWhenItsDriverIsGone(String action) {
        gc.apply(queue("default", "maxApplications: 1"));
        submit("a", "b");
        gc.removesAtOnce = false;

        gc.act("a", action);
        assertThat(gc.drivers).containsOnlyKeys("a");
        gc.finishRemovals();

        assertThat(gc.drivers).containsOnlyKeys("b");
    }

    @Test
    void aPlaceIsKeptThroughRetriesPreemptionsAndRestarts() {
        gc.apply(queue("default", "maxApplications: 1"));
        gc.apply(job("a", 2, "", RETRIES));
        submit("b");

        for (Reason reason : List.of(Reason.DRIVER_ERROR, Reason.PREEMPTED)) {
            gc.end("a", reason);
            assertThat(gc.drivers).doesNotContainKey("b");
            gc.pass(Duration.ofSeconds(30));
        }
        gc.act("a", "restart");

        assertThat(gc.drivers).containsOnlyKeys("a");
        assertThat(gc.application("a").attempt()).isEqualTo(4);
    }

    @Test
    void anUpdateKeepsThePlaceUnlessItNeedsMore() {
        gc.apply(queue("default", "maxApplications: 1"));
        gc.apply(job("a", 3, "", ""));
        submit("b");

        gc.apply(job("a", 2, "", ""));
        assertThat(gc.queue("default").used().cpuMillis()).isEqualTo(2000);
        assertThat(gc.drivers).containsOnlyKeys("a");

        gc.apply(job("a", 4, "", ""));
        assertThat(gc.drivers).containsOnlyKeys("b");
        assertThat(gc.application("a").state()).isEqualTo(State.ACCEPTED);
    }

    @Test
    void loweringALimitStopsNothingAndFailsOnlyWhatCouldNeverStart() {
        gc.apply(queue("default", "cpu: 4"));
        submit("a", "b");
        gc.apply(job("large", 4, "", ""));
        submit("c");

        gc.apply(queue("default", "cpu: 2, maxWaiting: 0"));
        gc.end("a", Reason.COMPLETED);

        assertThat(gc.drivers).containsOnlyKeys("b");
        assertThat(gc.application("large").state()).isEqualTo(State.FAILED);
        assertThat(drain()).containsExactly("b", "c");
    }

    @Test
    void aLimitThatIsMistypedInAPausedQueueCanBeCorrected() {
        gc.apply(queue("default", "maxApplications: 0, cpu: 4"));
        submit("a");

        gc.apply(queue("default", "maxApplications: 0, cpu: 1"));
        gc.apply(queue("default", "cpu: 10"));

        assertThat(gc.drivers).containsOnlyKeys("a");
    }

    @Test
    void aNewQueueCountsWhatRunsBeforeItAdmitsAny() {
        Stream.iterate(0, n -> n < 1600, n -> n + 1).forEach(n -> gc.apply(job("old-" + n)));
        gc.apply(queue("default", "maxApplications: 1600"));
        submit("new");

        assertThat(gc.queue("default").running()).isEqualTo(1600);
        assertThat(gc.queue("default").next()).containsExactly("new");
    }

    @Test
    void aQueuesCreationIsAnsweredOnlyWhenEveryPartitionKnowsIt() {
        gc.prompt = false;
        assertThat(gc.apply(queue("default", "maxApplications: 1"))).isNull();

        gc.deliverAll();

        assertThat(gc.all(RequestAnswered.class)).singleElement().satisfies(answer -> {
            assertThat(answer.result()).isEqualTo(RequestAnswered.Result.CREATED);
            assertThat(QueueStatus.of(answer.object()).message()).isEqualTo("No application waits.");
        });
    }

    @Test
    void theApplicationsOfADeletedQueueGoToTheDefaultOneAndWithoutThatStart() {
        gc.apply(queue("default", "maxApplications: 0"));
        gc.apply(queue("etl", "maxApplications: 1"));
        Stream.of("a", "b").forEach(name -> gc.apply(job(name, 2, inQueue("etl"), "")));

        gc.act(QueueStatus.KIND, "etl", "delete", null);
        assertThat(gc.queue("default").running()).isEqualTo(1);
        assertThat(gc.queue("default").next()).containsExactly("b");

        gc.act(QueueStatus.KIND, "default", "delete", null);
        assertThat(gc.drivers).containsOnlyKeys("a", "b");
        assertThat(gc.stored()).noneMatch(key -> key.contains("queues"));
    }

    @Test
    void noDeadlineRunsDuringAWait() {
        gc = new Simulation(World.DEFAULTS);
        gc.apply(queue("default", "maxApplications: 1"));
        gc.apply(job("a", 2, "annotations: {stoker.dev/timeout-seconds: '60'}", ""));
        submit("b");
        gc.act("a", "suspend");
        gc.act("a", "resume");

        gc.pass(Duration.ofHours(1));
        assertThat(gc.application("a").state()).isEqualTo(State.ACCEPTED);
        gc.end("b", Reason.COMPLETED);
        gc.pass(Duration.ofSeconds(30));

        assertThat(gc.application("a").state()).isEqualTo(State.RUNNING);
        assertThat(gc.all(DriverOrder.InspectDriver.class)).isEmpty();
    }

    @Test
    void theNamespacesDefaultsCountInTheCharge() {
        SparkDefaults defaults = new SparkDefaults(
                Map.of("spark.executor.cores", "2"), Map.of(Simulation.NAMESPACE, Map.of("spark.driver.cores", "4")));
        gc = new Simulation(new LifecycleSettings(Duration.ZERO, 10, null, null, null, defaults));
        gc.apply(queue("default", ""));
        submit("a");

        assertThat(gc.queue("default").used().cpuMillis()).isEqualTo(6000);
    }

    @Test
    void withTheReceiptsLostNobodyStartsOutOfTurn() {
        gc.apply(queue("default", "maxApplications: 1"));
        submit("c", "b", "a");

        gc.loseReceipts();
        gc.apply(job("a"));
        gc.loseMessages();

        assertThat(drain()).containsExactly("c", "b", "a");
    }

    @Test
    void aQueueThatWasRestoredToAnEarlierMomentCountsAgain() {
        gc.apply(queue("default", "maxApplications: 1"));
        submit("a", "b");
        Runnable restore = gc.save(Simulation.key(QueueStatus.KIND, "default"));
        gc.act("a", "delete");
        submit("c");

        restore.run();
        gc.loseMessages();

        assertThat(drain()).containsExactly("b", "c");
    }

    @Test
    void aHandOverWritesAndSendsTheSameHoweverManyWait() {
        assertThat(handOver(600)).isEqualTo(handOver(20));
    }

    @Test
    void aRaisedLimitAdmitsAllInSeveralDecisions() {
        gc.apply(queue("default", "maxApplications: 0"));
        Stream.iterate(0, n -> n < 520, n -> n + 1).forEach(n -> gc.apply(job("job-" + n)));

        gc.apply(queue("default", ""));
        assertThat(gc.drivers).hasSize(500);
        gc.pass(Duration.ofMillis(1));

        assertThat(gc.drivers).hasSize(520);
    }

    private int handOver(int waiting) {
        gc = new Simulation();
        gc.apply(queue("default", "maxApplications: 1"));
        Stream.iterate(0, n -> n <= waiting, n -> n + 1).forEach(n -> gc.apply(job("job-" + n)));
        gc.pass(Duration.ofSeconds(5));
        List<Decision> decisions = new ArrayList<>();
        gc.onDecision = decisions::add;
        gc.end("job-0", Reason.COMPLETED);
        gc.pass(Duration.ofSeconds(5));
        assertThat(gc.drivers).containsOnlyKeys("job-1");
        return decisions.stream()
                .mapToInt(one -> one.writes().size()
                        + one.outputs().size()
                        + one.messages().size())
                .sum();
    }

    private void submit(String... names) {
        Stream.of(names).forEach(name -> gc.apply(job(name)));
    }

    /** Ends one driver after the other, and returns their order. No two may run at once. */
    private List<String> drain() {
        List<String> order = new ArrayList<>();
        while (!gc.drivers.isEmpty()) {
            assertThat(gc.drivers).hasSize(1);
            order.addAll(gc.drivers.keySet());
            gc.end(order.get(order.size() - 1), Reason.COMPLETED);
        }
        assertThat(gc.queue("default").used()).isEqualTo(ResourceRequests.NONE);
        return order;
    }

    private List<String> history(String name) {
        return gc.all(ApplicationEvent.class).stream()
                .filter(event -> event.name().equals(name))
                .map(ApplicationEvent::reason)
                .toList();
    }
}
