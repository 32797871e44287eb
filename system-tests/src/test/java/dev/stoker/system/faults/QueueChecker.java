package dev.stoker.system.faults;

import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.AttemptId;
import dev.stoker.events.ObjectKey;
import dev.stoker.events.ObjectStatus;
import dev.stoker.events.QueuePlace;
import dev.stoker.events.QueueStatus;
import dev.stoker.events.ResourceRequests;
import dev.stoker.system.faults.History.DriverChange;
import dev.stoker.system.faults.ObjectHistory.Charge;
import dev.stoker.system.faults.ObjectHistory.QueueLimits;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.ToLongFunction;

/** Judges one queue by the driver pods that are live, and by the charges that the test gave them. */
final class QueueChecker {
    private final History history;
    private final ObjectKey queue;
    private final List<String> violations;

    QueueChecker(History history, ObjectKey queue, List<String> violations) {
        this.history = history;
        this.queue = queue;
        this.violations = violations;
    }

    /** Finds each pod with which the queue went over a limit. */
    void lasting() {
        QueueLimits limits = history.objects().queues().get(queue);
        replay(live -> {
            if (live.size() > limits.applications()
                    || sum(live, Charge::cores) > limits.cores()
                    || sum(live, Charge::mebibytes) > limits.mebibytes()) {
                violations.add("queue over its limit: %s has %s, and runs %s".formatted(queue, limits, live));
            }
        });
    }

    /** At rest, the queue counts exactly the live drivers and the applications that wait. */
    void unfinished() {
        ObjectStatus object = history.objects().statuses().get(queue);
        if (object == null || !history.objects().isAtRest()) {
            return;
        }
        QueueStatus status = QueueStatus.of(object);
        Map<AttemptId, Charge> live = replay(unused -> {});
        var used = new ResourceRequests(sum(live, Charge::cores) * 1000, sum(live, Charge::mebibytes) << 20);
        if (status.running() != live.size() || !status.used().equals(used)) {
            violations.add("place leaked: %s counts %d with %s, and runs %s"
                    .formatted(queue, status.running(), status.used(), live));
        }
        List<String> waiting = history.statuses().values().stream()
                .filter(this::waits)
                .map(ApplicationStatus::name)
                .toList();
        if (status.waiting() != waiting.size()) {
            violations.add("wrong waiting count: %s counts %d, and has %s".formatted(queue, status.waiting(), waiting));
        }
        if (live.isEmpty() && !waiting.isEmpty()) {
            violations.add("left waiting: %s runs nothing, and has %s".formatted(queue, waiting));
        }
    }

    private boolean waits(ApplicationStatus status) {
        QueuePlace place = status.queue();
        return place != null
                && place.admittedAt() == null
                && place.name().equals(queue.name())
                && status.namespace().equals(queue.namespace())
                && !history.removed().contains(status.key());
    }

    /** Shows the queue's live drivers after each that came, and returns those at the end. */
    private Map<AttemptId, Charge> replay(Consumer<Map<AttemptId, Charge>> afterArrival) {
        Map<AttemptId, Charge> live = new LinkedHashMap<>();
        for (DriverChange change : history.drivers()) {
            Charge charge = history.objects().charges().get(change.podUid());
            if (charge == null || !charge.queue().equals(queue)) {
                continue;
            }
            if (!change.live()) {
                live.remove(change.attempt());
            } else if (live.put(change.attempt(), charge) == null) {
                afterArrival.accept(live);
            }
        }
        return live;
    }

    private static long sum(Map<AttemptId, Charge> live, ToLongFunction<Charge> resource) {
        return live.values().stream().mapToLong(resource).sum();
    }
}
