package dev.stoker.cli.commands;

import dev.stoker.cli.failure.CommandException;
import dev.stoker.events.ApplicationKey;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** {@code -n}, and the object that a name stands for with it. */
final class NamespaceOption {
    @Option(
            names = {"-n", "--namespace"},
            paramLabel = "NAME",
            description = "The namespace. Default: STOKER_NAMESPACE.")
    private @Nullable String namespace;

    /** The flag's, else the environment's, else none. */
    @Nullable
    String chosen(CommandContext context) {
        return namespace != null
                ? namespace
                : context.variable("STOKER_NAMESPACE").orElse(null);
    }

    /** The same, else {@code default}. A blank one would mean all namespaces to the server. */
    String orDefault(CommandContext context) {
        String chosen = Objects.requireNonNullElse(chosen(context), "default");
        if (chosen.isBlank()) {
            throw CommandException.invalid("-n is empty. Name a namespace.");
        }
        return chosen;
    }

    boolean isGiven() {
        return namespace != null;
    }

    /** Reads {@code name} or {@code namespace/name}. */
    ApplicationKey key(String name, CommandContext context) {
        String full = name.contains("/") ? name : orDefault(context) + "/" + name;
        ApplicationKey key = ApplicationKey.parse(full)
                .filter(parsed ->
                        !parsed.name().startsWith(".") && !parsed.namespace().startsWith("."))
                .orElseThrow(() ->
                        CommandException.invalid("\"" + name + "\" is not a name. Write NAME or NAMESPACE/NAME."));
        if (namespace != null && !namespace.equals(key.namespace())) {
            throw CommandException.invalid(name + " is not in the namespace " + namespace + ". Leave -n out.");
        }
        return key;
    }
}
