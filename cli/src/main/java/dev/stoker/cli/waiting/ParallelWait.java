package dev.stoker.cli.waiting;

import dev.stoker.cli.api.ClientBackoff;
import dev.stoker.cli.api.Gateway;
import dev.stoker.cli.api.GatewayJson;
import dev.stoker.cli.api.Matches;
import dev.stoker.cli.api.ObjectKind;
import dev.stoker.cli.api.Selection;
import dev.stoker.cli.failure.Exit;
import dev.stoker.cli.terminal.Terminal;
import dev.stoker.cli.views.ProgressLines;
import dev.stoker.cli.views.StatusPage;
import dev.stoker.cli.views.TimeFormat;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.ScheduleStatus;
import dev.stoker.events.State;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Waits for applications side by side, tells their progress on standard error, and gives their outcome. */
public final class ParallelWait {
    private final Gateway gateway;
    private final Terminal terminal;
    private final TimeFormat timeFormat;
    private final Consumer<Duration> sleep;

    public ParallelWait(Gateway gateway, Terminal terminal, TimeFormat timeFormat, Consumer<Duration> sleep) {
        this.gateway = gateway;
        this.terminal = terminal;
        this.timeFormat = timeFormat;
        this.sleep = sleep;
    }

    /** @param timeout absent to wait for ever */
    public List<WaitResult> await(Wait wait, @Nullable Duration timeout) {
        List<WaitTarget> targets = wait.targets();
        String names = targets.stream().map(target -> target.key().toString()).collect(Collectors.joining(" "));
        String goesOn =
                (targets.size() == 1 ? "The application is" : "The applications are") + " left running. To end that"
                        + (wait.matches() == null ? ": stoker stop " + names : ", give stoker stop the same selector.");
        return TimeLimit.await(() -> awaitAll(wait), timeout, goesOn, terminal);
    }

    private List<WaitResult> awaitAll(Wait wait) {
        List<CompletableFuture<WaitResult>> waits =
                wait.matches() == null ? eachAlone(wait) : together(wait, wait.matches());
        CompletableFuture.allOf(waits.toArray(CompletableFuture<?>[]::new)).join();
        return waits.stream().map(CompletableFuture::join).toList();
    }

    /** A daemon thread, since a read from the network cannot be interrupted. */
    static void inBackground(Runnable work) {
        Thread thread = new Thread(work, "stoker-wait");
        thread.setDaemon(true);
        thread.start();
    }

    private List<CompletableFuture<WaitResult>> eachAlone(Wait wait) {
        return wait.targets().stream()
                .map(target -> CompletableFuture.supplyAsync(() -> alone(target, wait), ParallelWait::inBackground))
                .toList();
    }

    private WaitResult alone(WaitTarget target, Wait wait) {
        Progress progress = new Progress(target, wait);
        StatusWaiter<ApplicationStatus> waiter = new StatusWaiter<>(
                Selection.of(ObjectKind.APPLICATION, target.key()),
                GatewayJson::status,
                target.known(),
                progress::isOverAt);
        ApplicationStatus last = waiter.await(gateway, new ClientBackoff(sleep), terminal::note);
        ApplicationStatus seen = waiter.latest();
        // A history limit may remove a run in the instant of its end, so that no watch shows that end.
        if (last == null
                && seen != null
                && wait.condition().equals(WaitCondition.END)
                && seen.labels().containsKey(ScheduleStatus.LABEL)) {
            last = RunLookup.find(
                            gateway, seen.key(), seen.uid(), run -> run.state().isFinal(), sleep)
                    .orElse(null);
        }
        return progress.result(last, seen != null);
    }

    private List<CompletableFuture<WaitResult>> together(Wait wait, Matches matches) {
        SharedWatch watch = new SharedWatch();
        List<CompletableFuture<WaitResult>> waits = new ArrayList<>();
        for (WaitTarget target : wait.targets()) {
            Progress progress = new Progress(target, wait);
            waits.add(watch.add(Objects.requireNonNull(target.known()), progress::isOverAt)
                    .thenApply(last -> progress.result(last.orElse(null), true)));
        }
        inBackground(() -> watch.follow(gateway, matches, terminal::note));
        return waits;
    }

    /** Tells how one application fares. */
    private final class Progress {
        private final WaitTarget target;
        private final Wait wait;
        private final ProgressLines lines = new ProgressLines(timeFormat);
        private final AttemptLogs logs = new AttemptLogs(new LogPrinter(gateway, terminal, sleep), terminal);

        Progress(WaitTarget target, Wait wait) {
            this.target = target;
            this.wait = wait;
        }

        boolean isOverAt(ApplicationStatus status) {
            if (wait.withLog()) {
                logs.see(status);
            }
            boolean over = wait.condition().exitIfMet(status).isPresent();
            if (!over) {
                lines.next(status).ifPresent(terminal::note);
            }
            return over;
        }

        /** @param last absent where the application is gone */
        WaitResult result(@Nullable ApplicationStatus last, boolean hasExisted) {
            boolean logShown = logs.finish();
            if (last == null) {
                return new WaitResult(absent(target, wait.condition(), hasExisted), null);
            }
            Exit exit = wait.condition().exitIfMet(last).orElseThrow();
            if (last.state() == State.FAILED && exit != Exit.OK && !logShown) {
                StatusPage.failedLog(last).forEach(terminal::note);
            }
            lines.next(last).ifPresent(terminal::note);
            return new WaitResult(exit, last);
        }
    }

    private Exit absent(WaitTarget target, WaitCondition condition, boolean hasExisted) {
        if (condition.equals(WaitCondition.GONE) || (hasExisted && condition instanceof WaitCondition.AtRest)) {
            terminal.note(target.key() + " is removed.");
            return Exit.OK;
        }
        terminal.error(
                hasExisted
                        ? target.key() + " was removed before its end was seen."
                        : "There is no application " + target.key() + ". stoker list shows those that there are.");
        return hasExisted ? Exit.STOPPED : Exit.REFUSED;
    }

    /** @param status absent where the application is gone */
    public record WaitResult(Exit exit, @Nullable ApplicationStatus status) {

        /** The exit code of them all. */
        public static Exit of(List<WaitResult> results) {
            return results.stream().map(WaitResult::exit).reduce(Exit.OK, Exit::and);
        }
    }
}
