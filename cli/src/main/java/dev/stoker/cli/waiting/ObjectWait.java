package dev.stoker.cli.waiting;

import dev.stoker.cli.api.ClientBackoff;
import dev.stoker.cli.api.Gateway;
import dev.stoker.cli.api.GatewayJson;
import dev.stoker.cli.api.ObjectKind;
import dev.stoker.cli.api.Selection;
import dev.stoker.cli.failure.CommandException;
import dev.stoker.cli.failure.Exit;
import dev.stoker.cli.terminal.Terminal;
import dev.stoker.cli.views.BackfillLines;
import dev.stoker.cli.views.TimeFormat;
import dev.stoker.events.ApplicationKey;
import dev.stoker.events.ObjectStatus;
import dev.stoker.events.ScheduleStatus;
import dev.stoker.events.ScheduleStatus.Backfill;
import dev.stoker.events.ScheduleStatus.ScheduledRun;
import dev.stoker.events.State;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The waits that watch a schedule or a queue. They have no {@link TimeLimit} of their own. */
public final class ObjectWait {
    private final Gateway gateway;
    private final Terminal terminal;
    private final Consumer<Duration> sleep;

    public ObjectWait(Gateway gateway, Terminal terminal, Consumer<Duration> sleep) {
        this.gateway = gateway;
        this.terminal = terminal;
        this.sleep = sleep;
    }

    public void untilGone(ObjectKind kind, ObjectStatus known) {
        until(kind, known, any -> false);
        terminal.note(kind.title(keyOf(known)) + " is removed.");
    }

    /** Waits until a run that the schedule has started exists as an application. */
    public WaitTarget untilCreated(ObjectStatus schedule, String name) {
        ApplicationKey key = new ApplicationKey(schedule.namespace(), name);
        ObjectStatus last = until(ObjectKind.SCHEDULE, schedule, now -> runOf(now, name)
                .map(run -> run.uid() != null || run.state().isFinal())
                .orElse(true));
        ScheduledRun run = last == null ? null : runOf(last, name).orElse(null);
        if (run != null && run.uid() == null) {
            throw new CommandException(
                    run.state() == State.STOPPED ? Exit.STOPPED : Exit.FAILED,
                    key + " was never created. " + Objects.requireNonNullElse(run.message(), ""));
        }
        return RunLookup.find(gateway, key, run == null ? null : run.uid(), any -> true, sleep)
                .map(status -> new WaitTarget(key, status))
                .orElseThrow(() -> new CommandException(Exit.STOPPED, key + " was removed before its end was seen."));
    }

    /** Tells the progress of the backfill that the schedule has now, and returns the schedule at that backfill's end. */
    public ObjectStatus untilBackfilled(ObjectStatus known, Backfill awaited, TimeFormat timeFormat) {
        BackfillLines lines = new BackfillLines(timeFormat);
        ObjectStatus last = until(ObjectKind.SCHEDULE, known, now -> {
            ScheduleStatus schedule = GatewayJson.schedule(now.status());
            Backfill backfill = schedule.backfill();
            if (backfill == null || !backfill.requestedAt().equals(awaited.requestedAt())) {
                throw new CommandException(
                        Exit.STOPPED,
                        "Another backfill began before this one's end was seen. stoker schedule events " + keyOf(known)
                                + " tells how it ended.");
            }
            lines.next(now, schedule, backfill).forEach(terminal::note);
            return backfill.finishedAt() != null;
        });
        if (last == null) {
            throw new CommandException(
                    Exit.STOPPED, "The schedule " + keyOf(known) + " was removed before the backfill's end.");
        }
        return last;
    }

    private @Nullable ObjectStatus until(ObjectKind kind, ObjectStatus known, Predicate<ObjectStatus> satisfied) {
        return new StatusWaiter<>(Selection.of(kind, keyOf(known)), GatewayJson::object, known, satisfied)
                .await(gateway, new ClientBackoff(sleep), terminal::note);
    }

    private static Optional<ScheduledRun> runOf(ObjectStatus schedule, String name) {
        return GatewayJson.schedule(schedule.status()).runs().stream()
                .filter(run -> run.name().equals(name))
                .findFirst();
    }

    private static ApplicationKey keyOf(ObjectStatus object) {
        return new ApplicationKey(object.namespace(), object.name());
    }
}
