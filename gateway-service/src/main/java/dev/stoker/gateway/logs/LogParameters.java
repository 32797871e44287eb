package dev.stoker.gateway.logs;

import dev.stoker.gateway.http.QueryParameters;
import dev.stoker.gateway.problem.ProblemException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Which log a reader wants.
 *
 * @param tail how many of the last lines; absent: all
 * @param executor an executor's id; absent: the driver
 * @param attempt absent: the current one
 */
record LogParameters(
        boolean follow,
        @Nullable Integer tail,
        @Nullable String executor,
        @Nullable Integer attempt) {

    private static final Pattern EXECUTOR = Pattern.compile("(?:[a-z0-9.-]+-exec-)?([0-9]{1,9})");

    static LogParameters of(QueryParameters parameters) {
        String executor = parameters.text("executor");
        return new LogParameters(
                parameters.flag("follow", false),
                parameters.number("tail", 0),
                executor == null ? null : executorId(executor),
                parameters.number("attempt", 1));
    }

    private static String executorId(String text) {
        Matcher id = EXECUTOR.matcher(text);
        if (!id.matches()) {
            throw ProblemException.invalid(
                    "executor", "expected an executor's number or its pod's name, found \"" + text + "\"");
        }
        return id.group(1);
    }
}
