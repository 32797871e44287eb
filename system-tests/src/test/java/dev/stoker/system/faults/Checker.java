package dev.stoker.system.faults;

import dev.stoker.events.ApplicationEvent;
import dev.stoker.events.ApplicationKey;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.ApplicationStatus.Attempt;
import dev.stoker.events.AttemptId;
import dev.stoker.events.DeadLetter;
import dev.stoker.events.RequestAnswered;
import dev.stoker.events.RequestAnswered.Result;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** Judges a {@link History} by the promises. It shares no logic with the services. */
final class Checker {
    private static final Set<Result> ACTED = EnumSet.of(Result.CREATED, Result.UPDATED, Result.DONE);

    private final History history;
    private final List<String> violations = new ArrayList<>();

    private Checker(History history) {
        this.history = history;
    }

    static List<String> violations(History history) {
        Checker checker = new Checker(history);
        checker.requests();
        checker.drivers();
        history.expectations().forEach(checker::ending);
        checker.events();
        history.readModels().forEach(checker::readModel);
        checker.deadLetters();
        history.leftovers().forEach(leftover -> checker.violations.add("left behind: %s".formatted(leftover)));
        history.errors().forEach(error -> checker.violations.add("error in a log: %s".formatted(error)));
        return checker.violations;
    }

    private void requests() {
        Set<String> answered = new HashSet<>();
        Set<String> acted = new HashSet<>();
        for (RequestAnswered answer : history.answers()) {
            answered.add(answer.requestId());
            if (ACTED.contains(answer.result()) && !acted.add(answer.requestId())) {
                violations.add("request acted on twice: %s".formatted(answer.requestId()));
            }
        }
        history.acknowledged().stream()
                .filter(id -> !answered.contains(id))
                .forEach(id -> violations.add("request without an answer: %s".formatted(id)));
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
        for (ApplicationStatus status : history.statuses().values()) {
            status.attempts().stream()
                    .filter(attempt -> attempt.exitCode() != null)
                    .map(attempt -> new AttemptId(status.namespace(), status.name(), status.uid(), attempt.number()))
                    .filter(attempt -> !podOfAttempt.containsKey(attempt))
                    .forEach(attempt -> violations.add("exit code without a pod: %s".formatted(attempt)));
        }
    }

    private void ending(ApplicationKey key, History.Expectation expected) {
        ApplicationStatus status = history.statuses().get(key);
        if (status == null) {
            violations.add("application lost: %s".formatted(key));
            return;
        }
        var actual = new History.Expectation(
                status.state(),
                status.attempts().stream().map(Attempt::reason).toList(),
                history.removed().contains(key));
        if (!actual.equals(expected)) {
            violations.add(
                    "wrong end: %s should be %s and is %s: %s".formatted(key, expected, actual, status.message()));
        }
    }

    private void events() {
        Map<String, Long> last = new HashMap<>();
        for (ApplicationEvent event : history.events()) {
            long before = Objects.requireNonNullElse(last.put(event.uid(), event.sequence()), 0L);
            if (event.sequence() != before + 1) {
                violations.add(
                        "broken history: event %d of %s follows %d".formatted(event.sequence(), event.name(), before));
            }
        }
    }

    private void readModel(String gateway, Map<ApplicationKey, ApplicationStatus> listed) {
        Set<ApplicationKey> keys = new HashSet<>(listed.keySet());
        keys.addAll(history.statuses().keySet());
        for (ApplicationKey key : keys) {
            ApplicationStatus published =
                    history.removed().contains(key) ? null : history.statuses().get(key);
            if (!Objects.equals(published, listed.get(key))) {
                violations.add("read model differs: %s on %s".formatted(key, gateway));
            }
        }
    }

    private void deadLetters() {
        Set<String> buried = history.deadLetters().stream().map(DeadLetter::key).collect(Collectors.toSet());
        history.unreadable().stream()
                .filter(key -> !buried.contains(key))
                .forEach(key -> violations.add("no dead letter: %s".formatted(key)));
        history.deadLetters().stream()
                .filter(letter -> !history.unreadable().contains(letter.key()))
                .forEach(letter -> violations.add("good record refused: %s".formatted(letter)));
    }
}
