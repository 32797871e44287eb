package dev.stoker.cli.commands;

import dev.stoker.cli.api.ObjectKind;
import dev.stoker.cli.api.Selection;
import dev.stoker.events.State;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that choose applications by what they are. */
class FilterOptions extends LabelOptions {
    @Option(names = "--state", split = ",", paramLabel = "STATE", description = "Only these states.")
    private List<State> states = new ArrayList<>();

    @Option(
            names = "--search",
            paramLabel = "TEXT",
            description = "Only those with this in the name or spark.app.name.")
    private @Nullable String search;

    @Option(names = "--reason", split = ",", paramLabel = "REASON", description = "Only these, such as OutOfMemory.")
    private List<String> reasons = new ArrayList<>();

    Selection selection(@Nullable String namespace) {
        return selection(ObjectKind.APPLICATION, namespace, states, search, reasons);
    }

    @Override
    boolean narrows() {
        return super.narrows() || search != null || !states.isEmpty() || !reasons.isEmpty();
    }
}
