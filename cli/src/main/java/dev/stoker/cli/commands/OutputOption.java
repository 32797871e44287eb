package dev.stoker.cli.commands;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.cli.terminal.OutputFormat;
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

    /** For scripts: one document alone, or one of several. */
    void print(JsonNode document, boolean alone, Terminal terminal) {
        terminal.printDocument(alone ? format.document(document) : format.streamed(document));
    }
}
