package dev.stoker.system.faults;

import dev.stoker.events.ObjectKey;
import dev.stoker.events.ScheduleStatus;
import dev.stoker.events.ScheduleStatus.Backfill;
import dev.stoker.system.faults.SchedulePlan.Concurrency;
import dev.stoker.system.harness.Manifest;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Schedules that tick during the faults: one under each concurrency policy, and one that is backfilled. */
final class ScheduleLoad {
    private static final Instant FIRST_PAST_TICK = Instant.parse("2020-01-01T00:00:00Z");
    private static final int TICKS_IN_A_BACKFILL = 3;

    private final Client client;
    private final Witness witness;
    private final Load load;
    private final String namespace;
    private final List<SchedulePlan> plans = new ArrayList<>();
    private final SchedulePlan minutely;
    private Instant backfilledTo = FIRST_PAST_TICK;

    /**
     * Returns once all exist. The runs of the two under Allow go through the queue.
     *
     * @param period the interval under Forbid; the others are somewhat longer
     */
    ScheduleLoad(Client client, Witness witness, Load load, QueueLoad queues, String namespace, Duration period) {
        this.client = client;
        this.witness = witness;
        this.load = load;
        this.namespace = namespace;
        UnaryOperator<Manifest> brief = run -> queues.join(run.script("exit:0:300"));
        minutely = create("minutely", Concurrency.ALLOW, SchedulePlan.MINUTE, 3, brief);
        create("allow", Concurrency.ALLOW, period.multipliedBy(2), 2, brief);
        // Each run outlasts the next tick.
        create("forbid", Concurrency.FORBID, period, 2, run -> run.script("exit:1:" + period.toMillis()));
        // Some runs end just before the next tick, and the others are replaced.
        Duration interval = period.plusSeconds(3);
        String script = "exit:0:" + interval.minusSeconds(1).toMillis();
        create("replace", Concurrency.REPLACE, interval, 1, run -> run.script(script));
        Pace.together(plans, plan -> witness.objects.awaitSchedule(plan.key(), "exist", status -> true));
    }

    /** Asks for a backfill within the period, and expects every schedule to get past this moment. It does not wait. */
    void start(Duration period, Random seeds) {
        Random random = new Random(seeds.nextLong());
        load.meanwhile(() -> {
            Pace.pauseUpTo(period, random);
            backfill();
        });
        load.meanwhile(this::awaitTicksUntilNow);
    }

    /** Does nothing while the last one goes on. The new one begins with that one's last tick, which must not run again. */
    synchronized void backfill() {
        Instant from = backfilledTo;
        Backfill last = witness.objects
                .awaitSchedule(minutely.key(), "exist", status -> true)
                .backfill();
        if (!from.equals(FIRST_PAST_TICK) && (last == null || !last.to().equals(from) || last.finishedAt() == null)) {
            return;
        }
        List<Instant> ticks = Stream.iterate(from, minutely::tickAfter)
                .limit(TICKS_IN_A_BACKFILL + 1)
                .toList();
        backfilledTo = ticks.get(TICKS_IN_A_BACKFILL);
        witness.objects.expectBackfill(minutely.key(), ticks);
        client.publish(
                minutely.key(),
                "backfill",
                Map.of(
                        "from",
                        from.toString(),
                        "to",
                        backfilledTo.toString(),
                        "parallel",
                        Integer.toString(SchedulePlan.PARALLEL)));
    }

    /** The checker then counts their ticks, and waits for their runs to end. */
    void suspend() {
        setSuspended("suspend", true);
    }

    void resume() {
        setSuspended("resume", false);
    }

    /** Suspends them once they have shown that they still tick. */
    void finish() {
        awaitTicksUntilNow();
        suspend();
    }

    /** A schedule whose timer is lost breaks no other rule. */
    private void awaitTicksUntilNow() {
        Instant now = Instant.now();
        for (SchedulePlan plan : plans) {
            witness.objects.awaitSchedule(
                    plan.key(), "get past " + now, status -> status.nextRunAt().isAfter(now));
        }
    }

    private void setSuspended(String action, boolean suspended) {
        Pace.together(plans, plan -> {
            client.act(plan.key(), action);
            witness.objects.awaitSchedule(plan.key(), action, status -> status.suspended() == suspended);
        });
    }

    private SchedulePlan create(
            String name, Concurrency policy, Duration interval, int history, UnaryOperator<Manifest> run) {
        var plan = new SchedulePlan(new ObjectKey(ScheduleStatus.KIND, namespace, name), policy, interval, history);
        plans.add(plan);
        witness.objects.expectSchedule(plan);
        client.apply(
                ScheduleStatus.KIND,
                run.apply(Manifest.kubeflow(namespace, name))
                        .scheduled(plan.expression())
                        .with("/spec/concurrencyPolicy", policy.word)
                        .with("/spec/successfulRunHistoryLimit", history)
                        .with("/spec/failedRunHistoryLimit", history));
        return plan;
    }
}
