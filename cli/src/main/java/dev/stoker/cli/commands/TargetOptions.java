package dev.stoker.cli.commands;

import dev.stoker.cli.api.Matches;
import dev.stoker.cli.api.Selection;
import dev.stoker.cli.failure.CommandException;
import dev.stoker.cli.failure.Exit;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import picocli.CommandLine.Parameters;

/** Which applications a command is for: those that it names, or those that a selector finds. */
final class TargetOptions extends FilterOptions {
    private static final int MAX_SELECTOR_LENGTH = 1000;

    @Parameters(paramLabel = "NAME", description = RemoteCommand.NAME_HELP + " Or choose them with -l.")
    List<String> names = new ArrayList<>();

    /** Empty where they are named. Unlike a list, a selector looks into one namespace unless it is told otherwise. */
    Optional<Selection> selector(NamespaceOption namespace, CommandContext context) {
        if (labels.isEmpty()) {
            if (names.isEmpty()) {
                throw CommandException.invalid("Name the applications, or choose them by label, as in -l team=ads.");
            }
            if (everywhere || narrows()) {
                throw CommandException.invalid("-A, --state, --reason and --search go with -l, and not with names.");
            }
            return Optional.empty();
        }
        if (!names.isEmpty()) {
            throw CommandException.invalid("Give either names or -l. Quote a selector that has spaces.");
        }
        if (everywhere && namespace.isGiven()) {
            throw CommandException.invalid("-A and -n contradict each other. Leave one out.");
        }
        // An unset shell variable must not widen what is deleted.
        if (labels.stream()
                .flatMap(selector -> Stream.of(selector.split(",", -1)))
                .anyMatch(String::isBlank)) {
            throw CommandException.invalid("-l is empty, or has an empty term. Write a selector such as team=ads.");
        }
        if (String.join(",", labels).length() > MAX_SELECTOR_LENGTH) {
            throw CommandException.invalid("-l takes at most " + MAX_SELECTOR_LENGTH + " characters. Shorten it.");
        }
        Selection selection = selection(namespace.orDefault(context));
        if (Stream.concat(Stream.ofNullable(selection.search()), selection.reasons().stream())
                .anyMatch(String::isBlank)) {
            throw CommandException.invalid("--search or --reason is empty. Give it a value, or leave it out.");
        }
        return Optional.of(selection);
    }

    /** Ends a command whose selector has found nothing, as a name that is not found does. */
    static CommandException notFound(Matches none) {
        return new CommandException(
                Exit.REFUSED,
                none.count() + " Check the selector with stoker list -l"
                        + (none.selection().namespace() == null ? "." : ", or look elsewhere with -n or -A."));
    }
}
