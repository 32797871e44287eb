package dev.stoker.gateway.resources;

import dev.stoker.events.ObjectKey;
import dev.stoker.gateway.resources.model.OperatorRun;
import dev.stoker.gateway.resources.model.SparkObject;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The operator's ended runs by schedule, as the controller of applications has seen them. It may be incomplete, which only
 * makes the history limits delete less.
 */
final class OperatorRuns {
    private final Consumer<ObjectKey> onChange;
    private final Map<ObjectKey, ObjectKey> scheduleOfRun = new HashMap<>();
    private final Map<ObjectKey, Map<ObjectKey, OperatorRun>> bySchedule = new HashMap<>();

    /** @param onChange hears of a schedule whose runs have changed, and must not block */
    OperatorRuns(Consumer<ObjectKey> onChange) {
        this.onChange = onChange;
    }

    /** @param object the one that has this name now */
    synchronized void update(ObjectKey key, @Nullable SparkObject object) {
        ObjectKey before = scheduleOfRun.remove(key);
        if (before != null) {
            bySchedule.computeIfPresent(before, (schedule, runs) -> {
                runs.remove(key);
                return runs.isEmpty() ? null : runs;
            });
            onChange.accept(before);
        }
        Optional.ofNullable(object)
                .filter(present -> !present.deleting())
                .flatMap(OperatorRun::of)
                .filter(OperatorRun::ended)
                .ifPresent(run -> {
                    scheduleOfRun.put(key, run.schedule());
                    bySchedule
                            .computeIfAbsent(run.schedule(), schedule -> new HashMap<>())
                            .put(key, run);
                    onChange.accept(run.schedule());
                });
    }

    synchronized List<OperatorRun> of(ObjectKey schedule) {
        return List.copyOf(bySchedule.getOrDefault(schedule, Map.of()).values());
    }
}
