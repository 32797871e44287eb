package dev.stoker.cli.commands;

import dev.stoker.cli.api.Selection;
import dev.stoker.events.State;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that choose applications by what they are. */
class FilterOptions {
    @Option(
            names = {"-A", "--all-namespaces"},
            description = "Every namespace, whatever STOKER_NAMESPACE says.")
    boolean everywhere;

    @Option(names = "--state", split = ",", paramLabel = "STATE", description = "Only these states.")
    private List<State> states = new ArrayList<>();

    @Option(
            names = {"-l", "--label", "--selector"},
            paramLabel = "SELECTOR",
            description = "Only these labels, as for kubectl.")
    List<String> labels = new ArrayList<>();

    @Option(
            names = "--search",
            paramLabel = "TEXT",
            description = "Only those with this in the name or spark.app.name.")
    private @Nullable String search;

    @Option(names = "--reason", split = ",", paramLabel = "REASON", description = "Only these, such as OutOfMemory.")
    private List<String> reasons = new ArrayList<>();

    Selection selection(@Nullable String namespace) {
        return new Selection(
                everywhere ? null : namespace,
                null,
                states,
                labels.isEmpty() ? null : String.join(",", labels),
                search,
                reasons,
                null);
    }

    boolean narrows() {
        return search != null || Stream.of(states, labels, reasons).anyMatch(list -> !list.isEmpty());
    }
}
