package dev.stoker.system.faults;

import dev.stoker.events.ApplicationKey;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.ObjectStatus;
import dev.stoker.events.ScheduleStatus;
import dev.stoker.system.faults.History.DriverChange;
import dev.stoker.system.faults.SchedulePlan.Concurrency;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;

/**
 * Judges one schedule by its runs, as pods, events and statuses show them. From the schedule's own status it takes only
 * the next tick, the count of missed ticks, and the start times from which {@code @every} counts.
 */
final class ScheduleChecker {
    private final History history;
    private final SchedulePlan plan;
    private final Set<Instant> backfilled;
    private final List<String> violations;

    /** The uids of each tick's runs. */
    private final NavigableMap<Instant, Set<String>> runs = new TreeMap<>();

    private final Set<Instant> launched = new HashSet<>();

    ScheduleChecker(History history, SchedulePlan plan, List<String> violations) {
        this.history = history;
        this.plan = plan;
        this.backfilled = history.objects().backfilled().getOrDefault(plan.key(), Set.of());
        this.violations = violations;
        history.statuses().values().forEach(status -> saw(status.key(), status.uid()));
        history.events().forEach(event -> saw(new ApplicationKey(event.namespace(), event.name()), event.uid()));
        for (DriverChange change : history.drivers()) {
            saw(change.attempt().key(), change.attempt().uid());
            plan.tickOf(change.attempt().key()).ifPresent(launched::add);
        }
    }

    /** Finds what nothing later can make good. */
    void lasting() {
        runs.forEach((tick, uids) -> {
            if (uids.size() > 1) {
                violations.add("tick run twice: %s has %s".formatted(plan.runOf(tick), uids));
            }
        });
        if (plan.policy() != Concurrency.ALLOW) {
            limitLiveDrivers("runs overlap", tick -> true, 1);
        }
        limitLiveDrivers("backfill too parallel", backfilled::contains, SchedulePlan.PARALLEL);
    }

    /** Finds what is not done yet. Ticks and history are counted only once the schedule is suspended. */
    void unfinished() {
        if (history.objects().deleted().contains(plan.key())) {
            kept().forEach(run -> violations.add("left behind: the run %s".formatted(run.key())));
            return;
        }
        backfilled.stream()
                .filter(tick -> !launched.contains(tick))
                .forEach(tick -> violations.add("tick not backfilled: %s".formatted(plan.runOf(tick))));
        ObjectStatus object = history.objects().statuses().get(plan.key());
        if (object == null) {
            return;
        }
        ScheduleStatus status = ScheduleStatus.of(object);
        if (status.backfill() != null && status.backfill().finishedAt() == null) {
            violations.add("backfill not finished: %s has %s".formatted(plan.key(), status.backfill()));
        }
        if (status.suspended()) {
            countTicks(object.createdAt(), status);
            countKept(status);
        }
    }

    private void saw(ApplicationKey application, String uid) {
        plan.tickOf(application).ifPresent(tick -> runs.computeIfAbsent(tick, unused -> new TreeSet<>())
                .add(uid));
    }

    private void limitLiveDrivers(String violation, Predicate<Instant> ticks, int most) {
        Map<String, String> live = new HashMap<>();
        for (DriverChange change : history.drivers()) {
            if (plan.tickOf(change.attempt().key()).filter(ticks).isEmpty()) {
                continue;
            }
            if (!change.live()) {
                live.remove(change.podUid());
            } else if (live.put(change.podUid(), change.attempt().name()) == null && live.size() > most) {
                violations.add("%s: %s has %s".formatted(violation, plan.key(), live.values()));
            }
        }
    }

    /** Walks from the schedule's creation to its next tick. Each tick on the way has a run, or counts as missed. */
    private void countTicks(Instant createdAt, ScheduleStatus status) {
        long missed = 0;
        Instant due = plan.tickAfter(createdAt);
        for (Instant tick : runs.keySet()) {
            if (backfilled.contains(tick)) {
                continue;
            }
            missed += ticksBetween(due, tick);
            Instant start = history.objects().starts().getOrDefault(plan.runOf(tick), tick);
            // By a clock that was set back, a run starts before its tick.
            due = plan.tickAfter(plan.isCron() || start.isBefore(tick) ? tick : start);
            if (plan.policy() != Concurrency.REPLACE && !launched.contains(tick)) {
                violations.add("run without a driver: %s".formatted(plan.runOf(tick)));
            }
        }
        missed += ticksBetween(due, status.nextRunAt());
        if (missed != status.missedTicks()) {
            violations.add("ticks miscounted: %s has %d without a run, and reports %d as missed. Its runs: %s"
                    .formatted(plan.key(), missed, status.missedTicks(), runs.keySet()));
        }
    }

    private long ticksBetween(Instant due, Instant tick) {
        long ticks = Math.max(0, Duration.between(due, tick).dividedBy(plan.interval()));
        if (!due.plus(plan.interval().multipliedBy(ticks)).equals(tick)) {
            violations.add("not a tick: %s has %s, where %s was due".formatted(plan.key(), tick, due));
        }
        return ticks;
    }

    /** Except under Replace, which deletes some before their end, all runs of a schedule have one outcome. */
    private void countKept(ScheduleStatus status) {
        List<ApplicationStatus> kept = kept();
        List<String> active = kept.stream()
                .filter(run -> !run.state().isFinal())
                .map(run -> run.name() + ": " + run.message())
                .toList();
        if (!active.isEmpty() || status.activeRuns() > 0) {
            violations.add(
                    "run not ended: %s counts %d, and has %s".formatted(plan.key(), status.activeRuns(), active));
            return;
        }
        int least = plan.policy() == Concurrency.REPLACE ? 0 : Math.min(plan.history(), runs.size());
        if (kept.size() < least || kept.size() > plan.history()) {
            violations.add("wrong history: %s has the limit %d, and keeps %s"
                    .formatted(
                            plan.key(),
                            plan.history(),
                            kept.stream().map(ApplicationStatus::name).toList()));
        }
    }

    private List<ApplicationStatus> kept() {
        return history.statuses().values().stream()
                .filter(status -> plan.tickOf(status.key()).isPresent())
                .filter(run -> !history.removed().contains(run.key()))
                .toList();
    }
}
