package dev.stoker.cli.commands;

import dev.stoker.cli.terminal.Terminal;
import dev.stoker.cli.views.TimeFormat;
import java.io.InputStream;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * All that a command takes from the process that it runs in.
 *
 * @param interactive whether standard input is a person at a terminal
 * @param ids gives an id that no other run has
 */
public record CommandContext(
        InputStream in,
        boolean interactive,
        Terminal terminal,
        Map<String, String> environment,
        TimeFormat timeFormat,
        Consumer<Duration> sleep,
        Supplier<String> ids) {

    /** An environment variable that is set and not empty. */
    Optional<String> variable(String name) {
        return Optional.ofNullable(environment.get(name)).filter(value -> !value.isBlank());
    }
}
