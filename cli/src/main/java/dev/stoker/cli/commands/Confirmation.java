package dev.stoker.cli.commands;

import dev.stoker.cli.failure.CommandException;
import dev.stoker.cli.terminal.Terminal;
import dev.stoker.cli.views.ApplicationTable;
import dev.stoker.events.ApplicationStatus;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import picocli.CommandLine.Option;

/** Shows a person the applications that a selector has found, and asks before anything is done to them. */
final class Confirmation {
    private static final int SHOWN = 20;
    private static final int MAX_ANSWER_BYTES = 100;

    @Option(
            names = {"-y", "--yes"},
            description = "With -l, go ahead without asking.")
    private boolean given;

    /** Returns only if the answer is yes. */
    void require(String verb, List<ApplicationStatus> applications, CommandContext context) {
        if (given) {
            return;
        }
        Terminal terminal = context.terminal();
        ApplicationTable table = new ApplicationTable(context.timeFormat());
        applications.stream().limit(SHOWN).forEach(table::add);
        table.drain().forEach(terminal::note);
        if (applications.size() > SHOWN) {
            terminal.note("And " + (applications.size() - SHOWN) + " more, which stoker list shows.");
        }
        String what = verb + " " + applications.size() + (applications.size() == 1 ? " application" : " applications");
        if (!context.interactive()) {
            throw CommandException.invalid(
                    "There is no terminal to ask at, so nothing was done. Add --yes to " + what + ".");
        }
        terminal.ask("Really " + what + "? [y/N] ");
        if (!answer(context.in()).matches("(?i)y|yes")) {
            throw CommandException.invalid("Not confirmed, so nothing was done.");
        }
    }

    private static String answer(InputStream in) {
        StringBuilder line = new StringBuilder();
        try {
            for (int next; line.length() < MAX_ANSWER_BYTES && (next = in.read()) >= 0 && next != '\n'; ) {
                line.append((char) next);
            }
        } catch (IOException e) {
            throw CommandException.unreadable("the answer", e);
        }
        return line.toString().strip();
    }
}
