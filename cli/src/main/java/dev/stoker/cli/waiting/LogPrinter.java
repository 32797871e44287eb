package dev.stoker.cli.waiting;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.stoker.cli.api.ClientBackoff;
import dev.stoker.cli.api.Gateway;
import dev.stoker.cli.api.Gateway.LogQuery;
import dev.stoker.cli.failure.CommandException;
import dev.stoker.cli.failure.Exit;
import dev.stoker.cli.terminal.StyledText;
import dev.stoker.cli.terminal.Terminal;
import dev.stoker.events.ApplicationKey;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.time.Duration;
import java.util.function.Consumer;

/** Copies a log to standard output. One that is being followed is taken up again if the connection breaks. */
public final class LogPrinter {
    private final Gateway gateway;
    private final Terminal terminal;
    private final Consumer<Duration> sleep;
    private long lines;

    public LogPrinter(Gateway gateway, Terminal terminal, Consumer<Duration> sleep) {
        this.gateway = gateway;
        this.terminal = terminal;
        this.sleep = sleep;
    }

    /** @param raw whether to pass control characters on */
    public void print(ApplicationKey key, LogQuery first, boolean raw) {
        ClientBackoff backoff = new ClientBackoff(sleep);
        for (LogQuery query = first; ; ) {
            long before = lines;
            try (InputStream log = gateway.log(key, query)) {
                copy(log, raw);
                return;
            } catch (IOException e) {
                backoff = lines > before ? new ClientBackoff(sleep) : backoff;
                if (!query.follow() || !backoff.pauseWithin(Duration.ofMinutes(1))) {
                    throw new CommandException(
                            Exit.UNAVAILABLE, "The log broke off. Run stoker logs " + key + " again.");
                }
                if (lines > before || raw) {
                    terminal.warn("The log broke off and goes on with new lines. stoker logs " + key + " shows all.");
                    query = new LogQuery(true, 0, query.executor(), query.attempt(), query.uid());
                }
            }
        }
    }

    /** Whether any line has been printed, other than raw. */
    public boolean hasPrinted() {
        return lines > 0;
    }

    private void copy(InputStream log, boolean raw) throws IOException {
        if (raw) {
            terminal.copy(log);
            return;
        }
        BufferedReader text = new BufferedReader(new InputStreamReader(log, UTF_8));
        for (String line; (line = text.readLine()) != null; lines++) {
            terminal.print(StyledText.of(line));
        }
    }
}
