package dev.stoker.cli.waiting;

import dev.stoker.cli.failure.CommandException;
import dev.stoker.cli.failure.Exit;
import dev.stoker.cli.terminal.Terminal;
import dev.stoker.cli.views.TimeFormat;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Ends a wait at {@code --timeout}, and says there and at Ctrl-C what goes on without the command. */
public final class TimeLimit {
    private TimeLimit() {}

    /**
     * @param timeout absent to wait for ever
     * @param goesOn a sentence
     */
    public static <T> T await(Supplier<T> wait, @Nullable Duration timeout, String goesOn, Terminal terminal) {
        terminal.onInterrupt("No longer waiting. " + goesOn);
        CompletableFuture<T> result = CompletableFuture.supplyAsync(wait, ParallelWait::inBackground);
        try {
            return (timeout == null ? result : result.orTimeout(timeout.toMillis(), TimeUnit.MILLISECONDS)).join();
        } catch (CompletionException e) {
            if (timeout != null && e.getCause() instanceof TimeoutException) {
                throw new CommandException(
                        Exit.TIMED_OUT, "Still waiting after " + TimeFormat.span(timeout) + ". " + goesOn);
            }
            throw e.getCause() instanceof CommandException failure ? failure : e;
        } finally {
            terminal.onInterrupt(null);
        }
    }
}
