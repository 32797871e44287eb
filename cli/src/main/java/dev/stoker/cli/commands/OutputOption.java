package dev.stoker.cli.commands;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.cli.failure.CommandException;
import dev.stoker.cli.terminal.OutputFormat;
import dev.stoker.cli.terminal.StyledText;
import dev.stoker.cli.terminal.Terminal;
import picocli.CommandLine.Option;

/** {@code -o}. */
final class OutputOption {
    @Option(
            names = {"-o", "--output"},
            paramLabel = "FORMAT",
            description = "table, json or yaml.")
    OutputFormat format = OutputFormat.TABLE;

    boolean forPeople() {
        return format == OutputFormat.TABLE;
    }

    void refuseWithLog(boolean follow) {
        if (follow && !forPeople()) {
            throw CommandException.invalid("--follow and -o both write to standard output. Use --wait with -o.");
        }
    }

    /**
     * Tells what became of one request.
     *
     * @param waiting whether a wait follows, whose result is then the only document
     */
    void report(JsonNode answer, StyledText line, boolean waiting, Terminal terminal) {
        if (forPeople()) {
            terminal.print(line);
        } else if (waiting) {
            terminal.note(line);
        } else {
            print(answer, true, terminal);
        }
    }

    /** For scripts: one document alone, or one of several. */
    void print(JsonNode document, boolean alone, Terminal terminal) {
        terminal.printDocument(alone ? format.document(document) : format.streamed(document));
    }
}
