package dev.stoker.gc.lifecycle;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.engine.Decision;
import dev.stoker.engine.Output;
import dev.stoker.events.ApplicationEvent;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.DriverOrder.RunDriver;
import dev.stoker.events.ObjectEvent;
import dev.stoker.events.QueuePlace;
import dev.stoker.events.QueueStatus;
import dev.stoker.events.Reason;
import dev.stoker.events.ResourceRequests;
import dev.stoker.events.ScheduleStatus;
import dev.stoker.events.ScheduleStatus.ScheduledRun;
import dev.stoker.events.State;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Seeded histories of a namespace with two queues and three schedules, in which messages are late or lost. What counts is
 * the drivers that were ordered, and not the word of a queue or schedule. Odd seeds also edit and delete the queues.
 */
class RandomTeamHistoriesTest {
    private static final int STEPS = 400;
    private static final List<String> POLICIES = List.of("Allow", "Forbid", "Replace");
    private static final List<String> QUEUES = List.of("default", "etl");
    private static final int PLACES = 3;
    private static final int CORES = 8;

    private final Simulation gc = new Simulation();
    private final Map<String, State> lastEvent = new HashMap<>();
    private final Map<String, Set<String>> runsOfTick = new HashMap<>();
    private Random random;
    private boolean edits;

    static LongStream seeds() {
        return LongStream.rangeClosed(1, Long.getLong("histories", 10));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void eachTickHasOneRunAndNoQueueIsOverItsLimit(long seed) {
        random = new Random(seed);
        edits = seed % 2 == 1;
        QUEUES.forEach(name -> gc.apply(TeamManifests.queue(name, "maxApplications: " + PLACES + ", cpu: " + CORES)));
        POLICIES.forEach(policy -> applySchedule(policy, 1));
        gc.prompt = false;
        gc.removesAtOnce = false;
        gc.onDecision = this::checkAlways;

        for (int step = 0; step < STEPS; step++) {
            step();
            if (step % 100 == 99) {
                rest();
                checkAtRest();
            }
        }

        POLICIES.forEach(policy -> gc.act(ScheduleStatus.KIND, name(policy), "delete", null));
        rest();
        gc.applications().forEach(status -> gc.act(status.name(), "delete"));
        rest();
        checkAtRest();
        QUEUES.forEach(name -> gc.act(QueueStatus.KIND, name, "delete", null));
        rest();
        assertThat(gc.stored()).isEmpty();
        assertThat(runsOfTick).isNotEmpty();
    }

    private void step() {
        String job = "job-" + random.nextInt(14);
        String policy = pick(POLICIES);
        switch (random.nextInt(20)) {
            case 0, 1, 2, 3 -> {
                String queue = pick(List.of("", "etl", "missing"));
                gc.apply(TeamManifests.job(
                        job,
                        2 + random.nextInt(4),
                        TeamManifests.priority(random.nextInt(3))
                                + (queue.isEmpty() ? "" : ", " + TeamManifests.inQueue(queue)),
                        "sparkConf: {spark.test.queue: '" + queue + "'}, "
                                + pick(List.of("", "restartPolicy: {type: OnFailure, onFailureRetries: 2}"))));
            }
            case 4, 5, 6 -> gc.act(job, pick(List.of("stop", "restart", "suspend", "resume", "delete")));
            case 7, 8, 9, 10 -> {
                if (!gc.drivers.isEmpty()) {
                    gc.end(
                            pick(List.copyOf(gc.drivers.keySet())),
                            pick(List.of(Reason.COMPLETED, Reason.DRIVER_ERROR, Reason.PREEMPTED)));
                }
            }
            case 11, 12 -> gc.finishRemovals();
            case 13, 14 -> gc.pass(Duration.ofSeconds(random.nextInt(60)));
            case 15 ->
                gc.act(
                        ScheduleStatus.KIND,
                        name(policy),
                        pick(List.of("suspend", "resume", "resume", "cancel-backfill")),
                        null);
            case 16 -> applySchedule(policy, random.nextInt(3));
            case 17 -> {
                Instant from = World.START.minusSeconds(60L * (1 + random.nextInt(10)));
                gc.act(
                        ScheduleStatus.KIND,
                        name(policy),
                        "backfill",
                        Map.of(
                                "from",
                                from.toString(),
                                "to",
                                World.START.toString(),
                                "parallel",
                                pick(List.of("1", "3"))));
            }
            case 18 -> {
                switch (random.nextInt(3)) {
                    case 0 -> gc.loseMessages();
                    case 1 -> gc.outage(Duration.ofMinutes(random.nextInt(10)));
                    default ->
                        gc.applications().stream()
                                .filter(status -> status.name().startsWith(name(policy)))
                                .findAny()
                                .ifPresent(run -> gc.act(run.name(), pick(List.of("stop", "delete"))));
                }
            }
            default -> {
                if (edits && random.nextInt(3) == 0) {
                    gc.act(QueueStatus.KIND, pick(QUEUES), "delete", null);
                } else if (edits) {
                    gc.apply(TeamManifests.queue(
                            pick(QUEUES),
                            "maxApplications: %d, cpu: %d, maxWaiting: %d"
                                    .formatted(random.nextInt(5), 3 + random.nextInt(9), random.nextInt(20))));
                }
            }
        }
        for (int deliveries = random.nextInt(14); deliveries > 0; deliveries--) {
            gc.deliver(random);
        }
    }

    private void checkAlways(Decision decision) {
        for (Output output : decision.outputs()) {
            if (output.value() instanceof ApplicationEvent event) {
                lastEvent.put(event.uid(), event.state());
            } else if (output.value() instanceof ApplicationStatus status) {
                assertThat(status.state())
                        .as("each change of state has an event")
                        .isEqualTo(lastEvent.get(status.uid()));
                assertThat(status.message()).isNotBlank();
            } else if (output.value() instanceof RunDriver order
                    && !order.workload().arguments().isEmpty()) {
                String tick = order.id().name().replaceAll("-.*", " ")
                        + order.workload().arguments().get(0);
                runsOfTick
                        .computeIfAbsent(tick, first -> new HashSet<>())
                        .add(order.id().uid());
                assertThat(runsOfTick.get(tick)).as("the runs of %s", tick).hasSize(1);
            }
        }
        for (String policy : List.of("Forbid", "Replace")) {
            assertThat(gc.drivers.keySet().stream().filter(run -> run.startsWith(name(policy))))
                    .hasSizeLessThan(2);
        }
        if (!edits) {
            for (String queue : QUEUES) {
                List<RunDriver> drivers = gc.drivers.values().stream()
                        .filter(order -> queueOf(order).equals(queue))
                        .toList();
                assertThat(drivers.size()).isLessThanOrEqualTo(PLACES);
                assertThat(drivers.stream()
                                .mapToInt(RandomTeamHistoriesTest::cores)
                                .sum())
                        .isLessThanOrEqualTo(CORES);
            }
        }
    }

    private void checkAtRest() {
        for (String name : QUEUES) {
            QueueStatus queue = gc.queue(name);
            List<ApplicationStatus> members = gc.applications().stream()
                    .filter(status ->
                            status.queue() != null && status.queue().name().equals(name))
                    .toList();
            if (queue == null) {
                assertThat(members).isEmpty();
                continue;
            }
            List<QueuePlace> held = members.stream()
                    .map(ApplicationStatus::queue)
                    .filter(place -> place.admittedAt() != null)
                    .toList();
            List<ApplicationStatus> waiting = members.stream()
                    .filter(status -> status.queue().admittedAt() == null)
                    .sorted(Comparator.comparing((ApplicationStatus status) ->
                                    -status.queue().priority())
                            .thenComparing(status -> status.queue().since())
                            .thenComparing(ApplicationStatus::name))
                    .toList();
            assertThat(members).noneMatch(status -> status.state().isFinal() || status.state() == State.SUSPENDED);
            assertThat(queue.running()).isEqualTo(held.size());
            assertThat(queue.used())
                    .isEqualTo(held.stream()
                            .map(QueuePlace::charge)
                            .reduce(ResourceRequests.NONE, ResourceRequests::plus));
            assertThat(queue.waiting()).isEqualTo(waiting.size());
            assertThat(queue.next())
                    .isEqualTo(waiting.stream()
                            .limit(10)
                            .map(ApplicationStatus::name)
                            .toList());
            for (int i = 0; i < queue.next().size(); i++) {
                assertThat(waiting.get(i).queue().position()).isEqualTo(i + 1);
            }
            if (!waiting.isEmpty()) {
                assertThat(queue.running() >= queue.limits().maxApplications()
                                || queue.used().cpuMillis()
                                                + waiting.get(0)
                                                        .queue()
                                                        .charge()
                                                        .cpuMillis()
                                        > queue.limits().cpuMillis())
                        .as("the first that waits lacks something")
                        .isTrue();
            }
        }
        if (gc.queue("default") != null) {
            assertThat(gc.drivers.keySet())
                    .allMatch(name -> gc.application(name).queue().admittedAt() != null);
        }
        POLICIES.stream().filter(policy -> gc.schedule(name(policy)) != null).forEach(this::checkSchedule);
    }

    private void checkSchedule(String policy) {
        ScheduleStatus schedule = gc.schedule(name(policy));
        List<ApplicationStatus> runs = gc.applications().stream()
                .filter(run -> run.name().startsWith(name(policy)))
                .toList();
        assertThat(runs.stream().filter(run -> !run.state().isFinal())).hasSize(schedule.activeRuns());
        assertThat(runs.stream().filter(run -> run.state().isFinal()).map(ApplicationStatus::name))
                .hasSizeLessThanOrEqualTo(4)
                .containsExactlyInAnyOrderElementsOf(Stream.concat(
                                schedule.pastSuccessfulRunNames().stream(), schedule.pastFailedRunNames().stream())
                        .toList());
        for (ScheduledRun run : schedule.runs()) {
            assertThat(run.removed()).isEqualTo(gc.application(run.name()) == null);
        }
        if (!schedule.suspended()) {
            long ticks = Duration.between(World.START, gc.now).toMinutes();
            // One that is replaced while its request is lost is never created.
            Stream<String> replaced = gc.all(ObjectEvent.class).stream()
                    .filter(event -> event.reason().equals("RunReplaced"))
                    .map(event -> event.message().split(" ", -1)[1]);
            long started = Stream.concat(
                            gc.created().stream(),
                            replaced.distinct().filter(run -> !gc.created().contains(run)))
                    .filter(run -> run.startsWith(name(policy))
                            && Long.parseLong(run.replaceAll(".*-", "")) > World.START.toEpochMilli() * 1_000_000)
                    .count();
            int waits = schedule.nextRunAt().isAfter(gc.now) ? 0 : 1;
            assertThat(started + schedule.missedTicks() + waits)
                    .as("each tick has a run, is missed or waits")
                    .isEqualTo(ticks);
        }
    }

    /** Until nothing is in flight, and the front of each queue has been told. */
    private void rest() {
        gc.prompt = true;
        gc.removesAtOnce = true;
        gc.finishRemovals();
        do {
            gc.pass(Duration.ofSeconds(20));
        } while (changedLately());
        gc.prompt = false;
        gc.removesAtOnce = false;
    }

    private boolean changedLately() {
        return gc.applications().stream().anyMatch(status -> status.updatedAt().isAfter(gc.now.minusSeconds(2)));
    }

    private void applySchedule(String policy, int historyLimit) {
        gc.apply(TeamManifests.schedule(
                name(policy),
                "* * * * *",
                "",
                "concurrencyPolicy: %s, successfulRunHistoryLimit: %d, failedRunHistoryLimit: %2$d"
                        .formatted(policy, historyLimit)));
    }

    private <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    private static String name(String policy) {
        return policy.toLowerCase(Locale.ROOT);
    }

    private static String queueOf(RunDriver order) {
        return "etl".equals(order.workload().conf().get("spark.test.queue")) ? "etl" : "default";
    }

    private static int cores(RunDriver order) {
        return 1 + Integer.parseInt(order.workload().conf().get("spark.executor.instances"));
    }
}
