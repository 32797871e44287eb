package dev.stoker.system.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.events.ApplicationEvent;
import dev.stoker.events.ApplicationKey;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.ApplicationStatus.Attempt;
import dev.stoker.events.AttemptId;
import dev.stoker.events.DeadLetter;
import dev.stoker.events.ExecutorCounts;
import dev.stoker.events.Reason;
import dev.stoker.events.RequestAnswered;
import dev.stoker.events.RequestAnswered.Result;
import dev.stoker.events.State;
import dev.stoker.spec.Format;
import dev.stoker.system.faults.History.DriverChange;
import dev.stoker.system.faults.History.Expectation;
import dev.stoker.system.faults.History.Loss;
import dev.stoker.system.faults.History.Permit;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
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
    void whatIsMerelyNotDoneYetIsNoLastingViolation() {
        History history = sound();
        history.acknowledged().add("unanswered");
        history.expectations()
                .put(KEY, Expectation.ends(State.STOPPED, Reason.DRIVER_ERROR, Reason.COMPLETED, Reason.STOPPED));

        assertThat(Checker.lasting(history)).isEmpty();
        assertThat(Checker.violations(history)).hasSize(2);
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("breakages")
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
                breakage("read model differs", history -> history.readModels()
                        .put("stale", Map.of(KEY, status(State.RUNNING)))),
                breakage("read model differs", history -> history.readModels().put("empty", Map.of())),
                breakage("no dead letter", history -> history.deadLetters().clear()),
                breakage("good record refused", history -> history.unreadable().clear()),
                breakage("left behind", history -> history.leftovers().add("Service/app")),
                breakage("error in a log", history -> history.errors().add("ERROR boom")));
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
                Map.of(KEY, status(State.SUCCEEDED)),
                Set.of(),
                new HashMap<>(Map.of("gateway", Map.of(KEY, status(State.SUCCEEDED)))),
                new HashSet<>(Set.of("garbage")),
                new ArrayList<>(List.of(new DeadLetter(AT, "gc", "submit", 0, 0, "garbage", 1, "not JSON"))),
                new ArrayList<>(),
                new ArrayList<>());
    }

    private static RequestAnswered answer(Result result) {
        return new RequestAnswered("request", "team", "app", AT, result, "", List.of(), List.of(), null);
    }

    private static ApplicationEvent event(long sequence) {
        return new ApplicationEvent(
                "team", "app", "uid", sequence, AT, "Reason", "", State.RUNNING, 1, false, null, null);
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
