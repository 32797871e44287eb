package dev.stoker.cli.commands;

import dev.stoker.cli.api.Selection;
import dev.stoker.events.State;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that choose applications, for a list and for a sum. */
final class SelectionOptions {
    @Option(
            names = {"-A", "--all-namespaces"},
            description = "Every namespace, whatever STOKER_NAMESPACE says.")
    private boolean everywhere;

    @Option(names = "--state", split = ",", paramLabel = "STATE", description = "Only these states.")
    private List<State> states = new ArrayList<>();

    @Option(
            names = {"-l", "--label", "--selector"},
            paramLabel = "SELECTOR",
            description = "Only these labels, as for kubectl.")
    private List<String> labels = new ArrayList<>();

    @Option(names = "--search", paramLabel = "TEXT", description = "Only names that contain this.")
    private @Nullable String search;

    @Option(names = "--reason", split = ",", paramLabel = "REASON", description = "Only these, such as OutOfMemory.")
    private List<String> reasons = new ArrayList<>();

    @Option(
            names = "--since",
            paramLabel = "TIME",
            description = "Only those active since an age such as 12h or 7d, a UTC date or an RFC 3339 time.")
    private @Nullable String since;

    @Option(names = "--until", paramLabel = "TIME", description = "Only those submitted by then.")
    private @Nullable String until;

    @Option(
            names = "--removed",
            negatable = true,
            description = "Removed applications too. Default: yes in a sum, and with --since or --until.")
    private @Nullable Boolean removed;

    Selection selection(@Nullable String namespace) {
        return new Selection(
                everywhere ? null : namespace,
                null,
                states,
                labels.isEmpty() ? null : String.join(",", labels),
                search,
                reasons,
                new Selection.Past(since, until, removed));
    }

    boolean narrows() {
        return Stream.of(states, labels, reasons).anyMatch(list -> !list.isEmpty())
                || Stream.of(search, since, until).anyMatch(Objects::nonNull);
    }
}
