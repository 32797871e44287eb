package dev.stoker.cli.api;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.cli.failure.CommandException;
import dev.stoker.events.ApplicationStatus;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/**
 * The applications that a selection found, over all pages.
 *
 * @param wanted those that the command is for, newest first
 * @param others how many more match
 * @param position from where a watch gets all that has changed since
 */
public record Matches(Selection selection, List<ApplicationStatus> wanted, int others, String position) {

    /** How many applications one command takes. */
    public static final int MAX = 1000;

    private static final int PAGE = 500;

    public static Matches find(Gateway gateway, Selection selection, Predicate<ApplicationStatus> isWanted) {
        List<ApplicationStatus> wanted = new ArrayList<>();
        int all = 0;
        String position = null;
        String cursor = null;
        do {
            JsonNode page = gateway.list(selection, PAGE, cursor);
            position = position == null ? page.path("position").asText() : position;
            cursor = page.path("next").textValue();
            all += page.path("items").size();
            page.path("items")
                    .valueStream()
                    .map(GatewayJson::status)
                    .filter(isWanted)
                    .forEach(wanted::add);
            if (wanted.size() > MAX) {
                throw CommandException.invalid("More than " + MAX + " applications match, and one command takes at most"
                        + " that many, so nothing was done. Narrow it with -l, -n, --state or --search.");
            }
        } while (cursor != null);
        return new Matches(selection, wanted, all - wanted.size(), position);
    }

    public boolean isEmpty() {
        return wanted.isEmpty() && others == 0;
    }

    /** How many match, and where, as a sentence. */
    public String count() {
        int all = wanted.size() + others;
        return (all == 0 ? "No application matches" : all == 1 ? "1 application matches" : all + " applications match")
                + (selection.namespace() == null
                        ? " across all namespaces."
                        : " in the namespace " + selection.namespace() + ".");
    }
}
