package dev.stoker.cli.manifests;

import dev.stoker.cli.terminal.Terminal;
import dev.stoker.spec.Fault;

/**
 * An error or a warning, at its place in the user's file.
 *
 * @param place {@code file:line}, as editors and CI systems read it
 */
public record Finding(boolean fatal, String file, int line, String place, Fault fault) {

    public String severity() {
        return fatal ? "error" : "warning";
    }

    /** Prints {@code severity: file:line: field: message} on standard error. */
    public void tell(Terminal terminal) {
        String sentence = place + ": " + fault.describe();
        if (fatal) {
            terminal.error(sentence);
        } else {
            terminal.warn(sentence);
        }
    }
}
