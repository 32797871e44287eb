package dev.stoker.system.faults;

import dev.stoker.events.ApplicationEvent;
import dev.stoker.events.ApplicationKey;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.ApplicationStatus.Attempt;
import dev.stoker.events.AttemptId;
import dev.stoker.events.DeadLetter;
import dev.stoker.events.ObjectKey;
import dev.stoker.events.ObjectStatus;
import dev.stoker.events.Reason;
import dev.stoker.events.RequestAnswered;
import dev.stoker.events.RequestAnswered.Result;
import dev.stoker.system.faults.SchedulePlan.Concurrency;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Judges a {@link History} by the promises. It shares no logic with the services. */
final class Checker {
    private static final Set<Result> ACTED = EnumSet.of(Result.CREATED, Result.UPDATED, Result.DONE);

    private final History history;
    private final List<String> violations = new ArrayList<>();

    private Checker(History history) {
        this.history = history;
    }

    /** All of them. Those that are not {@link #lasting} go away if the services are merely not done yet. */
    static List<String> violations(History history) {
        Checker checker = new Checker(history);
        checker.violations.addAll(lasting(history));
        checker.unanswered();
        checker.exitCodes();
        history.expectations().forEach(checker::ending);
        history.readModels().forEach(checker::readModel);
        checker.missingDeadLetters();
        checker.schedules().forEach(ScheduleChecker::unfinished);
        checker.queues().forEach(QueueChecker::unfinished);
        checker.objects();
        history.objects().readModels().forEach(checker::objectReadModel);
        history.leftovers().forEach(leftover -> checker.violations.add("left behind: %s".formatted(leftover)));
        return checker.violations;
    }

    /** Those that nothing later can make good, so that they may be looked for at any moment. */
    static List<String> lasting(History history) {
        Checker checker = new Checker(history);
        checker.deletions();
        checker.drivers();
        checker.actedTwice();
        history.expectations().forEach(checker::attempts);
        checker.events();
        checker.wrongDeadLetters();
        checker.schedules().forEach(ScheduleChecker::lasting);
        checker.queues().forEach(QueueChecker::lasting);
        history.errors().forEach(error -> checker.violations.add("error in a log: %s".formatted(error)));
        return checker.violations;
    }

    private Stream<ScheduleChecker> schedules() {
        return history.objects().schedules().values().stream()
                .map(plan -> new ScheduleChecker(history, plan, violations));
    }

    private Stream<QueueChecker> queues() {
        return history.objects().queues().keySet().stream().map(key -> new QueueChecker(history, key, violations));
    }

    private void objects() {
        ObjectHistory objects = history.objects();
        Stream.concat(objects.schedules().keySet().stream(), objects.queues().keySet().stream())
                .filter(key ->
                        !objects.deleted().contains(key) && !objects.statuses().containsKey(key))
                .forEach(key -> violations.add("object lost: %s".formatted(key)));
        objects.deleted().stream()
                .filter(objects.statuses()::containsKey)
                .forEach(key -> violations.add("left behind: %s".formatted(key)));
    }

    private void actedTwice() {
        Set<String> acted = new HashSet<>();
        for (RequestAnswered answer : history.answers()) {
            if (ACTED.contains(answer.result()) && !acted.add(answer.requestId())) {
                violations.add("request acted on twice: %s for %s".formatted(answer.requestId(), answer.name()));
            }
        }
    }

    private void unanswered() {
        Set<String> answered =
                history.answers().stream().map(RequestAnswered::requestId).collect(Collectors.toSet());
        history.acknowledged().stream()
                .filter(id -> !answered.contains(id))
                .forEach(id -> violations.add("request without an answer: %s".formatted(id)));
    }

    /** A driver counts as running from its pod's creation to its end. */
    private void deletions() {
        Set<String> ended = new HashSet<>();
        Set<String> deleted = new HashSet<>();
        for (int i = 0; i < history.drivers().size(); i++) {
            History.DriverChange change = history.drivers().get(i);
            if (!change.deleted() && !change.live()) {
                ended.add(change.podUid());
            } else if (change.deleted()
                    && deleted.add(change.podUid())
                    && !ended.contains(change.podUid())
                    && !isPermitted(change.attempt(), i)) {
                violations.add("running driver deleted: %s, pod %s".formatted(change.attempt(), change.podUid()));
            }
        }
    }

    private boolean isPermitted(AttemptId attempt, int change) {
        boolean replaceable = history.objects()
                .scheduleOf(attempt.key())
                .filter(plan -> plan.policy() == Concurrency.REPLACE)
                .isPresent();
        return replaceable
                || history.permits().stream()
                        .anyMatch(permit -> permit.from() <= change
                                && permit.attempt() == attempt.attempt()
                                && permit.key().equals(attempt.key()));
    }

    private void drivers() {
        Map<AttemptId, String> podOfAttempt = new HashMap<>();
        Map<ApplicationKey, Set<String>> live = new HashMap<>();
        Set<String> known = new HashSet<>();
        for (History.DriverChange change : history.drivers()) {
            if (known.add(change.podUid()) && podOfAttempt.putIfAbsent(change.attempt(), change.podUid()) != null) {
                violations.add("attempt created twice: %s".formatted(change.attempt()));
            }
            Set<String> pods = live.computeIfAbsent(change.attempt().key(), key -> new TreeSet<>());
            if (!change.live()) {
                pods.remove(change.podUid());
            } else if (pods.add(change.podUid()) && pods.size() > 1) {
                violations.add(
                        "two live drivers: %s has %s".formatted(change.attempt().key(), pods));
            }
        }
    }

    private void exitCodes() {
        Set<AttemptId> created =
                history.drivers().stream().map(History.DriverChange::attempt).collect(Collectors.toSet());
        for (ApplicationStatus status : history.statuses().values()) {
            status.attempts().stream()
                    .filter(attempt -> attempt.exitCode() != null)
                    .map(attempt -> new AttemptId(status.namespace(), status.name(), status.uid(), attempt.number()))
                    .filter(attempt -> !created.contains(attempt))
                    .forEach(attempt -> violations.add("exit code without a pod: %s".formatted(attempt)));
        }
    }

    private void attempts(ApplicationKey key, History.Expectation expected) {
        ApplicationStatus status = history.statuses().get(key);
        if (status != null && !isOnItsWay(status, expected)) {
            violations.add("wrong attempts: %s should have %s and has %s"
                    .formatted(key, expected.attempts(), status.attempts()));
        }
    }

    private void ending(ApplicationKey key, History.Expectation expected) {
        ApplicationStatus status = history.statuses().get(key);
        if (status == null) {
            violations.add("application lost: %s".formatted(key));
            return;
        }
        var actual = new History.Expectation(
                status.state(), reasons(status), history.removed().contains(key));
        if (isOnItsWay(status, expected) && !actual.equals(expected)) {
            violations.add(
                    "wrong end: %s should be %s and is %s: %s".formatted(key, expected, actual, status.message()));
        }
    }

    private static boolean isOnItsWay(ApplicationStatus status, History.Expectation expected) {
        return Collections.indexOfSubList(expected.attempts(), reasons(status)) == 0;
    }

    private static List<Reason> reasons(ApplicationStatus status) {
        return status.attempts().stream()
                .map(Attempt::reason)
                .filter(Objects::nonNull)
                .toList();
    }

    private void events() {
        Map<String, Integer> last = new HashMap<>();
        for (int i = 0; i < history.events().size(); i++) {
            ApplicationEvent event = history.events().get(i);
            int previous = Objects.requireNonNullElse(last.put(event.uid(), i), -1);
            long before = previous < 0 ? 0 : history.events().get(previous).sequence();
            if (event.sequence() != before + 1 && !isExcused(event, event.sequence() <= before, previous, i)) {
                violations.add(
                        "broken history: event %d of %s follows %d".formatted(event.sequence(), event.name(), before));
            }
        }
    }

    /** A schedule may start a run at any moment, so all runs count as under way, except across a restore. */
    private boolean isExcused(ApplicationEvent event, boolean stepsBack, int previous, int index) {
        ApplicationKey key = new ApplicationKey(event.namespace(), event.name());
        boolean run = history.objects().scheduleOf(key).isPresent();
        return history.losses().stream()
                .anyMatch(loss -> previous < loss.from()
                        && loss.from() <= index
                        && loss.restore() == stepsBack
                        && (loss.applications().contains(key) || (run && !loss.restore())));
    }

    private void readModel(String gateway, Map<ApplicationKey, ApplicationStatus> listed) {
        Set<ApplicationKey> keys = new HashSet<>(listed.keySet());
        keys.addAll(history.statuses().keySet());
        if (!history.objects().isAtRest()) {
            keys.removeIf(key -> history.objects().scheduleOf(key).isPresent());
        }
        for (ApplicationKey key : keys) {
            ApplicationStatus published =
                    history.removed().contains(key) ? null : history.statuses().get(key);
            ApplicationStatus served = listed.get(key);
            if (!Objects.equals(published, served)
                    && (published == null || !asInFirstRelease(published).equals(served))) {
                violations.add("read model differs: %s on %s".formatted(key, gateway));
            }
        }
    }

    private void objectReadModel(String gateway, Map<ObjectKey, ObjectStatus> listed) {
        Map<ObjectKey, ObjectStatus> published = history.objects().statuses();
        if (history.objects().isAtRest()
                ? !revisions(listed).equals(revisions(published))
                : !listed.keySet().equals(published.keySet())) {
            violations.add("read model differs: %s lists %s for %s"
                    .formatted(gateway, revisions(listed), revisions(published)));
        }
    }

    private static Map<ObjectKey, Long> revisions(Map<ObjectKey, ObjectStatus> statuses) {
        return statuses.values().stream().collect(Collectors.toMap(ObjectStatus::key, ObjectStatus::revision));
    }

    /** After a rollback, a gateway leaves out the fields that it does not know. */
    private static ApplicationStatus asInFirstRelease(ApplicationStatus status) {
        ApplicationStatus.Driver driver = status.driver();
        return status.withUsage(null)
                .withExecutorTimeline(null)
                .withDisplayName(null)
                .withQueue(null)
                .withDriver(
                        driver == null
                                ? null
                                : new ApplicationStatus.Driver(
                                        driver.podName(),
                                        driver.podUid(),
                                        driver.container(),
                                        driver.node(),
                                        driver.ready(),
                                        driver.gone(),
                                        driver.sparkApplicationId(),
                                        driver.uiUrl(),
                                        driver.ui()))
                .withAttempts(status.attempts().stream()
                        .map(each -> new ApplicationStatus.Attempt(
                                each.number(),
                                each.reason(),
                                each.exitCode(),
                                each.message(),
                                each.node(),
                                each.requestedAt(),
                                each.startedAt(),
                                each.finishedAt(),
                                each.logTail()))
                        .toList());
    }

    private void missingDeadLetters() {
        Set<String> buried = history.deadLetters().stream().map(DeadLetter::key).collect(Collectors.toSet());
        history.unreadable().stream()
                .filter(key -> !buried.contains(key))
                .forEach(key -> violations.add("no dead letter: %s".formatted(key)));
    }

    private void wrongDeadLetters() {
        history.deadLetters().stream()
                .filter(letter -> !history.unreadable().contains(letter.key()))
                .forEach(letter -> violations.add("good record refused: %s".formatted(letter)));
    }
}
