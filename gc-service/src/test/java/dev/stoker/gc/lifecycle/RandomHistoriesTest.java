package dev.stoker.gc.lifecycle;

import static dev.stoker.gc.Manifests.annotated;
import static dev.stoker.gc.Manifests.apache;
import static dev.stoker.gc.Manifests.kubeflow;
import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.engine.Decision;
import dev.stoker.engine.Input;
import dev.stoker.engine.Output;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.AttemptId;
import dev.stoker.events.DriverOrder;
import dev.stoker.events.DriverOrder.KeepDriver;
import dev.stoker.events.DriverOrder.RemoveDriver;
import dev.stoker.events.DriverOrder.RunDriver;
import dev.stoker.events.DriverReport;
import dev.stoker.events.DriverReport.DriverBlocked;
import dev.stoker.events.DriverReport.DriverRemoved;
import dev.stoker.events.DriverReport.ExecutorsObserved;
import dev.stoker.events.DriverReport.SubmissionFailed;
import dev.stoker.events.ExecutorCounts;
import dev.stoker.events.ObjectKey;
import dev.stoker.events.Reason;
import dev.stoker.events.Request.Mode;
import dev.stoker.events.ResourceRef;
import dev.stoker.events.State;
import dev.stoker.gc.ServedMetrics;
import dev.stoker.gc.lifecycle.input.ApplicationInput;
import dev.stoker.gc.lifecycle.model.Application;
import dev.stoker.gc.lifecycle.model.LifecycleSettings;
import dev.stoker.spec.Reading;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * Feeds the lifecycle seeded random histories, and checks the {@link Promises} after every step. A model of Kubernetes
 * and the submitter tells the truth, but its reports are delayed, reordered and repeated, as are the requests.
 */
class RandomHistoriesTest {
    private static final int STEPS = 150;
    private static final List<Reason> ENDINGS =
            List.of(Reason.COMPLETED, Reason.DRIVER_ERROR, Reason.OUT_OF_MEMORY, Reason.PREEMPTED, Reason.EVICTED);
    private static final List<Reading> READINGS = Stream.of(
                    kubeflow(),
                    kubeflow("suspend: true"),
                    kubeflow("timeToLiveSeconds: 0"),
                    kubeflow(
                            "timeToLiveSeconds: 60",
                            "restartPolicy: {type: OnFailure, onFailureRetries: 2, onSubmissionFailureRetries: 1}"),
                    annotated("stoker.dev/timeout-seconds: '900'", "restartPolicy: {type: Always}"),
                    annotated("stoker.dev/idempotency-key: once"),
                    apache(
                            "restartConfig: {restartPolicy: Always}, resourceRetainPolicy: Always, resourceRetainDurationMillis: 9000"),
                    apache(
                            "restartConfig: {restartPolicy: OnInfrastructureFailure}, instanceConfig: {initExecutors: 1, minExecutors: 1, maxExecutors: 2}"))
            .map(manifest -> World.read(manifest, null))
            .toList();

    @Test
    void thePromisesHoldAfterEveryStepAndEveryApplicationComesToRest() {
        Set<State> reached = EnumSet.noneOf(State.class);
        for (long seed = 1; seed <= Long.getLong("histories", 400); seed++) {
            History history = new History(seed);
            try {
                history.play();
            } catch (AssertionError | RuntimeException e) {
                throw new AssertionError("seed " + seed + ": " + e.getMessage(), e);
            }
            history.world.all(ApplicationStatus.class).forEach(status -> reached.add(status.state()));
        }
        assertThat(reached).containsExactly(State.values());
    }

    private static final class History {
        private final Random random;
        private final World world;
        private final Promises promises = new Promises();
        private final ServedMetrics metrics = new ServedMetrics();
        private final List<Input> inFlight = new ArrayList<>();
        private final List<Input> delivered = new ArrayList<>();
        private final Set<AttemptId> launched = new HashSet<>();
        private AttemptId pod;
        private boolean podEnded;
        private long serial;

        History(long seed) {
            random = new Random(seed);
            world = new World(new LifecycleSettings(
                            Duration.ofMinutes(10), 2, null, seed % 2 == 0 ? Duration.ofSeconds(20) : null))
                    .countedIn(metrics.gc);
        }

        void play() {
            for (int i = 0; i < STEPS; i++) {
                switch (random.nextInt(12)) {
                    case 0 -> inFlight.add(request());
                    case 1, 2, 3 -> submitterActs(random.nextInt(6));
                    case 4, 5 -> podActs();
                    case 6 -> pass(Duration.ofSeconds(random.nextInt(8) == 0 ? 700 : random.nextInt(20)));
                    case 7 ->
                        deliver(
                                delivered.isEmpty() || random.nextBoolean()
                                        ? new Input.Tick(ObjectKey.of(world.key))
                                        : pick(delivered));
                    default -> deliverOne();
                }
            }
            comeToRest();
            everythingWasCountedOnce();
        }

        private void everythingWasCountedOnce() {
            List<String> history = world.history();
            assertThat(metrics.counter("stoker.applications.accepted"))
                    .isEqualTo(Collections.frequency(history, "Submitted"));
            assertThat(metrics.kubeflow("spark_application_success_count"))
                    .isEqualTo(Collections.frequency(history, "Succeeded"));
            assertThat(metrics.counter("stoker.attempts.finished"))
                    .isEqualTo((double) world.all(RunDriver.class).stream()
                            .map(RunDriver::id)
                            .distinct()
                            .count());
            assertThat(metrics.kubeflow("spark_application_running_count")).isZero();
            assertThat(metrics.gauge("stoker.applications.waiting", "reason")).isEmpty();
            assertThat(metrics.gauge("stoker.executors", "state")).isEmpty();
        }

        /** With no more requests and faults, it becomes final, suspended or removed. */
        private void comeToRest() {
            for (int round = 0; round < 2000 && (busy() || !inFlight.isEmpty()); round++) {
                submitterActs(0);
                if (pod != null && !podEnded) {
                    podEnded = true;
                    report(sight().running().ended(Reason.COMPLETED).observed());
                }
                while (!inFlight.isEmpty()) {
                    deliverOne();
                }
                pass(Duration.ofSeconds(30));
            }
            assertThat(busy()).as("still busy: %s", world.status()).isFalse();
            assertThat(pod == null || world.order() instanceof KeepDriver)
                    .as("no pod is left behind")
                    .isTrue();
        }

        private boolean busy() {
            ApplicationStatus status = world.status();
            return world.order() instanceof RemoveDriver
                    || (status != null
                            && (status.deleting() || !(status.state().isFinal() || status.state() == State.SUSPENDED)));
        }

        private Input request() {
            ResourceRef resource =
                    random.nextInt(4) == 0 ? new ResourceRef("group", "object-" + random.nextInt(2), ++serial) : null;
            if (world.application() == null || random.nextInt(3) == 0) {
                return new ApplicationInput.Submit(
                        world.sender(resource), pick(List.of(Mode.values())), pick(READINGS), "uid-" + ++serial);
            }
            return new ApplicationInput.Control(
                    world.sender(resource),
                    world.key,
                    pick(List.of(ApplicationInput.Verb.values())),
                    random.nextInt(4) == 0);
        }

        private void submitterActs(int luck) {
            DriverOrder order = world.order();
            if (order != null && luck == 5) {
                report(new DriverBlocked(order.id(), world.now, "unreachable"));
            } else if (order instanceof RunDriver && launched.add(order.id())) {
                assertThat(pod)
                        .as("the driver that exists when %s is created", order.id())
                        .isNull();
                if (luck == 4) {
                    report(new SubmissionFailed(order.id(), world.now, "refused"));
                    return;
                }
                pod = order.id();
                podEnded = false;
                report(sight().created());
                report(sight().observed());
            } else if (order instanceof RemoveDriver) {
                if (order.id().equals(pod)) {
                    deletePod();
                }
                report(new DriverRemoved(order.id(), world.now));
            }
        }

        private void podActs() {
            int choice = random.nextInt(10);
            if (pod == null || (podEnded && choice != 0)) {
                return;
            }
            switch (choice) {
                case 0 -> deletePod();
                case 1 -> report(sight().running().terminating().observed());
                case 2 -> inFlight.add(new ApplicationInput.Disrupted(sight().preempted()));
                case 3 ->
                    report(new ExecutorsObserved(
                            pod,
                            world.now,
                            "epoch-" + random.nextInt(2),
                            new ExecutorCounts(0, random.nextInt(3), 0, ++serial, 0, Map.of()),
                            null));
                case 4, 5, 6 -> report(sight().running().observed());
                default -> {
                    podEnded = true;
                    Sight end = sight().running().ended(pick(ENDINGS));
                    report((choice == 7 ? end.sidecarRuns() : end).observed());
                }
            }
        }

        private void deletePod() {
            report(sight().gone(Reason.DRIVER_DELETED));
            pod = null;
        }

        private void pass(Duration time) {
            world.now = world.now.plus(time);
            if (random.nextInt(20) == 0) {
                world.takeOver();
            }
            Application app = world.application();
            if (app != null && app.wakeAt() != null && !app.wakeAt().isAfter(world.now)) {
                deliver(new Input.Tick(ObjectKey.of(world.key)));
            } else {
                assertThat(deliver(new Input.Tick(ObjectKey.of(world.key))).outputs())
                        .as("what time does without a timer")
                        .isEmpty();
            }
        }

        private void deliverOne() {
            if (!inFlight.isEmpty()) {
                Input input = inFlight.remove(random.nextInt(3) == 0 ? random.nextInt(inFlight.size()) : 0);
                delivered.add(input);
                deliver(input);
            }
        }

        private Decision deliver(Input input) {
            Decision decision = world.feed(input);
            promises.check(input, decision, world.application(), world.now);
            for (Output output : decision.outputs()) {
                if (output.value() instanceof DriverOrder.InspectDriver order) {
                    report(world.asLastReported(order));
                }
            }
            assertThat(world.feed(new Input.Tick(ObjectKey.of(world.key))))
                    .as("a second look")
                    .isEqualTo(new Decision(Map.of(), List.of(), List.of(), List.of(), List.of(), Map.of(), null));
            return decision;
        }

        private Sight sight() {
            return new Sight(pod, world.now, ++serial);
        }

        private void report(DriverReport report) {
            inFlight.add(new ApplicationInput.Reported(report));
        }

        private <T> T pick(List<T> options) {
            return options.get(random.nextInt(options.size()));
        }
    }
}
