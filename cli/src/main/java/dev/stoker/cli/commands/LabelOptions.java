package dev.stoker.cli.commands;

import dev.stoker.cli.api.ObjectKind;
import dev.stoker.cli.api.Selection;
import dev.stoker.events.State;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that choose objects of any kind. */
class LabelOptions {
    @Option(
            names = {"-A", "--all-namespaces"},
            description = "Every namespace, whatever STOKER_NAMESPACE says.")
    boolean everywhere;

    @Option(
            names = {"-l", "--label", "--selector"},
            paramLabel = "SELECTOR",
            description = "Only these labels, as for kubectl.")
    List<String> labels = new ArrayList<>();

    final Selection selection(
            ObjectKind kind,
            @Nullable String namespace,
            List<State> states,
            @Nullable String search,
            List<String> reasons) {
        return new Selection(
                kind,
                everywhere ? null : namespace,
                null,
                states,
                labels.isEmpty() ? null : String.join(",", labels),
                search,
                reasons,
                null,
                null);
    }

    boolean narrows() {
        return !labels.isEmpty();
    }
}
