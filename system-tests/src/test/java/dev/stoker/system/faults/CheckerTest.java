package dev.stoker.system.faults;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.events.ApplicationEvent;
import dev.stoker.events.ApplicationKey;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.ApplicationStatus.Attempt;
import dev.stoker.events.AttemptId;
import dev.stoker.events.DeadLetter;
import dev.stoker.events.ExecutorCounts;
import dev.stoker.events.ObjectKey;
import dev.stoker.events.ObjectStatus;
import dev.stoker.events.QueuePlace;
import dev.stoker.events.QueueStatus;
import dev.stoker.events.Reason;
import dev.stoker.events.RecordJson;
import dev.stoker.events.RequestAnswered;
import dev.stoker.events.RequestAnswered.Result;
import dev.stoker.events.ResourceRequests;
import dev.stoker.events.ScheduleStatus;
import dev.stoker.events.ScheduleStatus.Backfill;
import dev.stoker.events.State;
import dev.stoker.spec.Format;
import dev.stoker.system.faults.History.DriverChange;
import dev.stoker.system.faults.History.Expectation;
import dev.stoker.system.faults.History.Loss;
import dev.stoker.system.faults.History.Permit;
import dev.stoker.system.faults.ObjectHistory.Charge;
import dev.stoker.system.faults.ObjectHistory.QueueLimits;
import dev.stoker.system.faults.SchedulePlan.Concurrency;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Shows that the checker can fail: a sound history passes, and each way of breaking it is found. */
class CheckerTest {
    private static final Instant AT = Instant.EPOCH;
    private static final ApplicationKey KEY = new ApplicationKey("team", "app");
    private static final ApplicationKey OTHER = new ApplicationKey("team", "other");
    private static final AttemptId FIRST = new AttemptId("team", "app", "uid", 1);
    private static final AttemptId SECOND = new AttemptId("team", "app", "uid", 2);
    private static final Duration INTERVAL = Duration.ofSeconds(10);
    private static final Instant CREATED = Instant.parse("2027-01-01T00:00:00Z");
    private static final Instant PAST = CREATED.minusSeconds(600);
    private static final ObjectKey QUEUE = new ObjectKey(QueueStatus.KIND, "team", "queue");
    private static final SchedulePlan FORBID = plan("forbid", Concurrency.FORBID, INTERVAL);
    private static final SchedulePlan REPLACE = plan("replace", Concurrency.REPLACE, INTERVAL);
    private static final SchedulePlan MINUTELY = plan("minutely", Concurrency.ALLOW, SchedulePlan.MINUTE);

    @Test
    void aSoundHistoryPasses() {
        assertThat(Checker.violations(sound())).isEmpty();
    }

    @Test
    void aRunningDriverMayBeDeletedOnceThatIsAskedFor() {
        History history = sound();
        deleteTheSecondDriver(history, new Permit(KEY, 2, 3));

        assertThat(Checker.violations(history)).isEmpty();
    }

    @Test
    void aHistoryMaySkipAheadAtADeletionAndStepBackAtARestore() {
        History history = sound();
        goOn(history, new Loss(2, Set.of(KEY), false), 5, 6);
        goOn(history, new Loss(4, Set.of(KEY), true), 3, 4);

        assertThat(Checker.violations(history)).isEmpty();
    }

    @Test
    void aScheduleThatStillTicksIsNotCounted() {
        History history = sound();
        run(history, FORBID, at(50));
        publish(history, FORBID, new Progress(false, at(60), 0, 1, null));

        assertThat(Checker.violations(history)).isEmpty();
    }

    @Test
    void whatIsMerelyNotDoneYetIsNoLastingViolation() {
        History history = sound();
        history.acknowledged().add("unanswered");
        history.expectations()
                .put(KEY, Expectation.ends(State.STOPPED, Reason.DRIVER_ERROR, Reason.COMPLETED, Reason.STOPPED));

        assertThat(Checker.lasting(history)).isEmpty();
        assertThat(Checker.violations(history)).hasSize(2);
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource({"breakages", "scheduleBreakages", "queueBreakages"})
    void aBrokenHistoryIsFoundOut(String violation, Consumer<History> breakage) {
        History history = sound();
        breakage.accept(history);

        assertThat(Checker.violations(history)).singleElement().asString().startsWith(violation);
    }

    static Stream<Arguments> breakages() {
        return Stream.of(
                breakage("request without an answer", history -> history.acknowledged()
                        .add("other")),
                breakage("request acted on twice", history -> history.answers().add(answer(Result.CREATED))),
                breakage("two live drivers", history -> Collections.swap(history.drivers(), 1, 2)),
                breakage("attempt created twice", history -> history.drivers()
                        .add(new DriverChange(FIRST, "again", true, false))),
                breakage(
                        "exit code without a pod",
                        history -> history.drivers().subList(2, 4).clear()),
                breakage("application lost", history -> history.expectations()
                        .put(new ApplicationKey("team", "lost"), Expectation.ends(State.FAILED))),
                breakage("running driver deleted", CheckerTest::deleteTheSecondDriver),
                breakage("running driver deleted", history -> history.drivers()
                        .add(3, new DriverChange(SECOND, "b", true, true))),
                breakage("running driver deleted", history -> deleteTheSecondDriver(history, new Permit(KEY, 1, 0))),
                breakage("running driver deleted", history -> deleteTheSecondDriver(history, new Permit(OTHER, 2, 0))),
                breakage("running driver deleted", history -> deleteTheSecondDriver(history, new Permit(KEY, 2, 4))),
                breakage("wrong attempts", history -> history.expectations()
                        .put(KEY, Expectation.ends(State.SUCCEEDED, Reason.COMPLETED))),
                breakage("wrong end", history -> history.expectations()
                        .put(KEY, Expectation.ends(State.FAILED, Reason.DRIVER_ERROR, Reason.COMPLETED))),
                breakage("broken history", history -> history.events().add(event(4))),
                breakage("broken history", history -> goOn(history, new Loss(2, Set.of(KEY), false), 2)),
                breakage("broken history", history -> goOn(history, new Loss(2, Set.of(KEY), true), 4)),
                breakage("broken history", history -> goOn(history, new Loss(2, Set.of(OTHER), false), 4)),
                breakage("broken history", history -> goOn(history, new Loss(3, Set.of(KEY), false), 4)),
                breakage("broken history", history -> goOn(history, new Loss(2, Set.of(KEY), false), 4, 6)),
                breakage("wrong end", history -> history.expectations()
                        .compute(KEY, (key, expected) -> expected.andIsRemoved())),
                breakage("broken history", history -> history.events().add(event(2))),
                breakage(
                        "read model differs",
                        history -> history.readModels().get("gateway").put(KEY, status(State.RUNNING))),
                breakage(
                        "read model differs",
                        history -> history.readModels().get("gateway").remove(KEY)),
                breakage("no dead letter", history -> history.deadLetters().clear()),
                breakage("good record refused", history -> history.unreadable().clear()),
                breakage("left behind", history -> history.leftovers().add("Service/app")),
                breakage("error in a log", history -> history.errors().add("ERROR boom")));
    }

    static Stream<Arguments> scheduleBreakages() {
        return Stream.of(
                breakage("tick run twice", history -> drive(history, firstAttempt(FORBID.runOf(at(10)), "again"))),
                breakage("tick run twice", history -> drive(history, firstAttempt(MINUTELY.runOf(PAST), "again"))),
                breakage("tick run twice", history -> history.events().add(event(FORBID.runOf(at(10)), "again", 1))),
                breakage("runs overlap", history -> overlap(history, FORBID)),
                breakage("runs overlap", history -> overlap(history, REPLACE)),
                breakage("backfill too parallel", history -> overlap(history, MINUTELY)),
                breakage("tick not backfilled", history -> history.objects()
                        .backfilled()
                        .get(MINUTELY.key())
                        .add(PAST.minusSeconds(60))),
                breakage(
                        "backfill not finished",
                        history -> publish(history, MINUTELY, new Progress(true, at(60), 0, 0, backfill(null)))),
                breakage("ticks miscounted", history -> publish(history, FORBID, atRest(at(43), 0))),
                breakage("ticks miscounted", history -> publish(history, FORBID, atRest(at(43), 2))),
                breakage("ticks miscounted", history -> publish(history, MINUTELY, atRest(at(120), 0))),
                breakage("not a tick", history -> publish(history, FORBID, atRest(at(33), 1))),
                breakage("not a tick", history -> history.objects().starts().remove(FORBID.runOf(at(10)))),
                breakage("run without a driver", history -> history.drivers()
                        .removeIf(change -> change.attempt().key().equals(FORBID.runOf(at(33))))),
                breakage("running driver deleted", history -> history.drivers()
                        .replaceAll(change -> change.attempt().key().equals(FORBID.runOf(at(10))) && !change.live()
                                ? new DriverChange(change.attempt(), change.podUid(), false, true)
                                : change)),
                breakage("run not ended", history -> publish(history, FORBID, new Progress(true, at(43), 1, 1, null))),
                breakage("run not ended", history -> keep(history, FORBID.runOf(at(33)), State.ACCEPTED, null)),
                breakage("wrong history", history -> keep(history, FORBID.runOf(at(10)), State.SUCCEEDED, null)),
                breakage("wrong history", history -> remove(history, FORBID.runOf(at(33)))),
                breakage("object lost", history -> history.objects().statuses().remove(FORBID.key())),
                breakage("left behind", history -> {
                    history.objects().deleted().add(FORBID.key());
                    history.objects().statuses().remove(FORBID.key());
                }),
                breakage(
                        "read model differs",
                        history -> history.objects().readModels().put("empty", Map.of())));
    }

    static Stream<Arguments> queueBreakages() {
        return Stream.of(
                breakage("queue over its limit", history -> admitTogether(history, 3, 1, 1)),
                breakage("queue over its limit", history -> admitTogether(history, 2, 3, 1)),
                breakage("queue over its limit", history -> admitTogether(history, 2, 1, 513)),
                breakage("place leaked", history -> publishQueue(history, 1, ResourceRequests.NONE, 0)),
                breakage("place leaked", history -> publishQueue(history, 0, new ResourceRequests(1000, 0), 0)),
                breakage("wrong waiting count", history -> publishQueue(history, 0, ResourceRequests.NONE, 1)),
                breakage("left waiting", history -> {
                    var place = new QueuePlace(QUEUE.name(), 1, 0, AT, null, ResourceRequests.NONE);
                    keep(history, OTHER, State.ACCEPTED, place);
                    publishQueue(history, 0, ResourceRequests.NONE, 1);
                }),
                breakage("object lost", history -> history.objects().statuses().remove(QUEUE)),
                breakage("left behind", history -> history.objects().deleted().add(QUEUE)));
    }

    private static Arguments breakage(String violation, Consumer<History> breakage) {
        return Arguments.of(violation, breakage);
    }

    private static void deleteTheSecondDriver(History history, Permit... permits) {
        history.drivers().set(3, new DriverChange(SECOND, "b", false, true));
        history.permits().addAll(List.of(permits));
    }

    private static void goOn(History history, Loss loss, long... sequences) {
        history.losses().add(loss);
        LongStream.of(sequences).forEach(sequence -> history.events().add(event(sequence)));
    }

    private static History sound() {
        History history = oneApplication();
        // Its first run starts 3 s late, and the tick at 23 s is missed.
        run(history, FORBID, at(10));
        history.objects().starts().put(FORBID.runOf(at(10)), at(13));
        run(history, FORBID, at(33));
        keep(history, FORBID.runOf(at(33)), State.SUCCEEDED, null);
        publish(history, FORBID, atRest(at(43), 1));

        for (Instant tick : List.of(at(10), at(20))) {
            AttemptId replaced = firstAttempt(REPLACE.runOf(tick), "uid");
            history.drivers().add(new DriverChange(replaced, replaced.name(), true, false));
            history.drivers().add(new DriverChange(replaced, replaced.name(), false, true));
        }
        publish(history, REPLACE, atRest(at(30), 0));

        List<Instant> past = List.of(PAST, PAST.plusSeconds(60), PAST.plusSeconds(120));
        history.objects().backfilled().put(MINUTELY.key(), new HashSet<>(past));
        past.forEach(tick -> run(history, MINUTELY, tick));
        keep(history, MINUTELY.runOf(past.get(2)), State.SUCCEEDED, null);
        publish(history, MINUTELY, new Progress(true, at(60), 0, 0, backfill(CREATED)));

        history.objects().queues().put(QUEUE, new QueueLimits(2, 4, 1024));
        admitTogether(history, 2, 2, 512);
        publishQueue(history, 0, ResourceRequests.NONE, 0);
        return history;
    }

    private static SchedulePlan plan(String name, Concurrency policy, Duration interval) {
        return new SchedulePlan(new ObjectKey(ScheduleStatus.KIND, "team", name), policy, interval, 1);
    }

    private static Instant at(int seconds) {
        return CREATED.plusSeconds(seconds);
    }

    private static AttemptId firstAttempt(ApplicationKey key, String uid) {
        return new AttemptId(key.namespace(), key.name(), uid, 1);
    }

    /** The run has come and gone. */
    private static void run(History history, SchedulePlan plan, Instant tick) {
        ApplicationKey run = plan.runOf(tick);
        drive(history, firstAttempt(run, run.name()));
    }

    /** All their drivers start, and then all end. */
    private static void drive(History history, AttemptId... attempts) {
        for (boolean live : List.of(true, false)) {
            for (AttemptId attempt : attempts) {
                history.drivers().add(new DriverChange(attempt, attempt.toString(), live, false));
            }
        }
    }

    /** Moves the ends of the schedule's drivers after all their starts. */
    private static void overlap(History history, SchedulePlan plan) {
        history.drivers()
                .sort(Comparator.comparing(change ->
                        !change.live() && plan.tickOf(change.attempt().key()).isPresent()));
    }

    private static void admitTogether(History history, int count, int cores, int mebibytes) {
        int first = history.objects().charges().size();
        AttemptId[] attempts = IntStream.range(first, first + count)
                .mapToObj(i -> firstAttempt(new ApplicationKey("team", "queued-" + i), "uid"))
                .toArray(AttemptId[]::new);
        for (AttemptId attempt : attempts) {
            history.objects().charges().put(attempt.toString(), new Charge(QUEUE, cores, mebibytes));
        }
        drive(history, attempts);
    }

    private static void keep(History history, ApplicationKey key, State state, QueuePlace place) {
        ApplicationStatus status = status(state)
                .withName(key.name())
                .withUid(key.name())
                .withAttempts(List.of())
                .withQueue(place);
        history.statuses().put(key, status);
        history.readModels().get("gateway").put(key, status);
    }

    private static void remove(History history, ApplicationKey key) {
        history.removed().add(key);
        history.readModels().get("gateway").remove(key);
    }

    /** What the checker reads of a schedule's status. */
    private record Progress(boolean suspended, Instant next, long missed, int active, Backfill backfill) {}

    private static Progress atRest(Instant next, long missed) {
        return new Progress(true, next, missed, 0, null);
    }

    private static Backfill backfill(Instant finishedAt) {
        return new Backfill(PAST, PAST.plusSeconds(120), 2, false, 3, 3, 0, 3, 0, CREATED, finishedAt, false);
    }

    private static void publish(History history, SchedulePlan plan, Progress progress) {
        history.objects().schedules().put(plan.key(), plan);
        publish(
                history,
                plan.key(),
                new ScheduleStatus(
                        plan.expression(),
                        "UTC",
                        plan.policy().word,
                        progress.suspended(),
                        progress.next(),
                        List.of(),
                        null,
                        null,
                        List.of(),
                        List.of(),
                        progress.active(),
                        progress.missed(),
                        List.of(),
                        progress.backfill(),
                        ""));
    }

    private static void publishQueue(History history, int running, ResourceRequests used, int waiting) {
        var limits = new QueueStatus.Limits(null, null, null, null);
        publish(history, QUEUE, new QueueStatus(limits, running, used, waiting, List.of(), ""));
    }

    private static void publish(History history, ObjectKey key, Record status) {
        JsonNode tree = RecordJson.mapper().valueToTree(status);
        var object = new ObjectStatus(
                key.kind(), "team", key.name(), "uid", 1, Map.of(), CREATED, CREATED, false, null, List.of(), tree);
        history.objects().statuses().put(key, object);
    }

    private static History oneApplication() {
        return new History(
                new HashMap<>(Map.of(KEY, Expectation.ends(State.SUCCEEDED, Reason.DRIVER_ERROR, Reason.COMPLETED))),
                new HashSet<>(Set.of("request")),
                new ArrayList<>(List.of(answer(Result.CREATED), answer(Result.REPEATED))),
                new ArrayList<>(List.of(event(1), event(2))),
                new ArrayList<>(List.of(
                        new DriverChange(FIRST, "a", true, false),
                        new DriverChange(FIRST, "a", false, false),
                        new DriverChange(SECOND, "b", true, false),
                        new DriverChange(SECOND, "b", false, false),
                        new DriverChange(FIRST, "a", false, true))),
                new ArrayList<>(),
                new ArrayList<>(),
                new HashMap<>(Map.of(KEY, status(State.SUCCEEDED))),
                new HashSet<>(),
                new HashMap<>(Map.of("gateway", new HashMap<>(Map.of(KEY, status(State.SUCCEEDED))))),
                new HashSet<>(Set.of("garbage")),
                new ArrayList<>(List.of(new DeadLetter(AT, "gc", "submit", 0, 0, "garbage", 1, "not JSON"))),
                new ArrayList<>(),
                new ArrayList<>(),
                new ObjectHistory(
                        new HashMap<>(),
                        new HashMap<>(),
                        new HashMap<>(),
                        new HashMap<>(),
                        new HashMap<>(),
                        new HashMap<>(),
                        new HashSet<>(),
                        new HashMap<>()));
    }

    private static RequestAnswered answer(Result result) {
        return new RequestAnswered("request", "team", "app", AT, result, "", List.of(), List.of(), null);
    }

    private static ApplicationEvent event(long sequence) {
        return event(KEY, "uid", sequence);
    }

    private static ApplicationEvent event(ApplicationKey key, String uid, long sequence) {
        return new ApplicationEvent(
                key.namespace(), key.name(), uid, sequence, AT, "Reason", "", State.RUNNING, 1, false, null, null);
    }

    private static ApplicationStatus status(State state) {
        List<Attempt> attempts = List.of(
                new Attempt(1, Reason.DRIVER_ERROR, 1, null, null, AT, AT, AT, null),
                new Attempt(2, Reason.COMPLETED, 0, null, null, AT, AT, AT, null));
        return new ApplicationStatus(
                "team",
                "app",
                "uid",
                9,
                Format.KUBEFLOW,
                state,
                null,
                "",
                2,
                attempts,
                null,
                ExecutorCounts.NONE,
                List.of(),
                Map.of(),
                AT,
                AT,
                AT,
                null,
                null,
                AT,
                false,
                null);
    }
}
