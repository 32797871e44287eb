package dev.stoker.cli.waiting;

import dev.stoker.cli.api.Backoff;
import dev.stoker.cli.api.Gateway;
import dev.stoker.cli.failure.CommandException;
import dev.stoker.cli.failure.Exit;
import dev.stoker.cli.terminal.Terminal;
import dev.stoker.cli.views.Description;
import dev.stoker.cli.views.Progress;
import dev.stoker.cli.views.Times;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.State;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Waits for applications side by side, tells their progress on standard error, and gives their outcome. */
public final class Waiting {
    private final Gateway gateway;
    private final Terminal terminal;
    private final Times times;
    private final Consumer<Duration> sleep;

    public Waiting(Gateway gateway, Terminal terminal, Times times, Consumer<Duration> sleep) {
        this.gateway = gateway;
        this.terminal = terminal;
        this.times = times;
        this.sleep = sleep;
    }

    /**
     * @param withLog whether to print each attempt's log too
     * @param timeout absent to wait for ever
     */
    public List<Ending> await(List<Target> targets, Goal goal, boolean withLog, @Nullable Duration timeout) {
        String names = targets.stream().map(target -> target.key().toString()).collect(Collectors.joining(" "));
        String goesOn = (targets.size() == 1 ? "The application is" : "The applications are")
                + " left running. To end that: stoker stop " + names;
        terminal.onInterrupt("No longer waiting. " + goesOn);
        List<CompletableFuture<Ending>> waits = targets.stream()
                .map(target -> CompletableFuture.supplyAsync(() -> one(target, goal, withLog), Waiting::inBackground))
                .toList();
        CompletableFuture<Void> all = CompletableFuture.allOf(waits.toArray(CompletableFuture<?>[]::new));
        try {
            (timeout == null ? all : all.orTimeout(timeout.toMillis(), TimeUnit.MILLISECONDS)).join();
            return waits.stream().map(CompletableFuture::join).toList();
        } catch (CompletionException e) {
            if (timeout != null && e.getCause() instanceof TimeoutException) {
                throw new CommandException(
                        Exit.TIMED_OUT, "Still waiting after " + Times.span(timeout) + ". " + goesOn);
            }
            throw e.getCause() instanceof CommandException failure ? failure : e;
        } finally {
            terminal.onInterrupt(null);
        }
    }

    /** A daemon thread, since a read from the network cannot be interrupted. */
    static void inBackground(Runnable work) {
        Thread thread = new Thread(work, "stoker-wait");
        thread.setDaemon(true);
        thread.start();
    }

    private Ending one(Target target, Goal goal, boolean withLog) {
        Progress progress = new Progress(times);
        AttemptLogs logs = new AttemptLogs(new LogPrinter(gateway, terminal, sleep), terminal);
        Vigil vigil = new Vigil(target, status -> {
            if (withLog) {
                logs.see(status);
            }
            boolean over = goal.judge(status).isPresent();
            if (!over) {
                progress.next(status).ifPresent(terminal::note);
            }
            return over;
        });
        ApplicationStatus last = vigil.keep(gateway, new Backoff(sleep), terminal::note);
        boolean logShown = logs.finish();
        if (last == null) {
            return new Ending(absent(target, goal, vigil.hasExisted()), null);
        }
        Exit exit = goal.judge(last).orElseThrow();
        if (last.state() == State.FAILED && exit != Exit.OK && !logShown) {
            Description.failedLog(last).forEach(terminal::note);
        }
        progress.next(last).ifPresent(terminal::note);
        return new Ending(exit, last);
    }

    private Exit absent(Target target, Goal goal, boolean hasExisted) {
        if (goal.equals(Goal.GONE) || (hasExisted && goal instanceof Goal.AtRest)) {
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
    public record Ending(Exit exit, @Nullable ApplicationStatus status) {

        /** The exit code of them all. */
        public static Exit of(List<Ending> endings) {
            return endings.stream().map(Ending::exit).reduce(Exit.OK, Exit::and);
        }
    }
}
