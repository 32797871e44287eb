package dev.stoker.spec;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Who is told of an application, and of what.
 *
 * @param destinations names that the administrator gave to webhooks
 */
public record Subscription(List<String> destinations, List<Occasion> occasions) {
    /** The annotation that lists the destinations. */
    public static final String DESTINATIONS = "stoker.dev/notify";

    /** The annotation that lists the occasions. */
    public static final String OCCASIONS = "stoker.dev/notify-on";

    public static final int MAX_DESTINATIONS = 5;

    /** What a destination can be told of. */
    public enum Occasion {
        /** The application failed, and no attempt follows. */
        FAILURE,
        SUCCESS,
        /** The driver was preempted or evicted. */
        PREEMPTION,
        /** An attempt failed, and another follows. */
        RETRY;

        @JsonValue
        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    public Subscription {
        destinations = List.copyOf(destinations);
        occasions = List.copyOf(occasions);
    }

    /** From an application's own annotations. Absent where they name no destination. */
    public static @Nullable Subscription of(Map<String, String> annotations) {
        List<String> destinations = words(annotations.get(DESTINATIONS));
        List<String> chosen = words(annotations.get(OCCASIONS));
        List<Occasion> occasions = Stream.of(Occasion.values())
                .filter(each -> chosen.isEmpty() ? each == Occasion.FAILURE : chosen.contains(each.toString()))
                .toList();
        return destinations.isEmpty() ? null : new Subscription(destinations, occasions);
    }

    /** The distinct entries of a comma-separated list, in lower case. */
    public static List<String> words(@Nullable String list) {
        return Stream.of(Objects.requireNonNullElse(list, "").split(",", -1))
                .map(word -> word.strip().toLowerCase(Locale.ROOT))
                .filter(word -> !word.isEmpty())
                .distinct()
                .toList();
    }
}
