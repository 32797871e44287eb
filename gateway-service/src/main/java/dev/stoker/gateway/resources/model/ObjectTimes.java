package dev.stoker.gateway.resources.model;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoUnit;
import org.jspecify.annotations.Nullable;

/** Times as Kubernetes objects hold them: RFC 3339, in whole seconds. */
public final class ObjectTimes {
    private ObjectTimes() {}

    public static String format(Instant at) {
        return at.truncatedTo(ChronoUnit.SECONDS).toString();
    }

    /** Absent unless the value is a time. */
    public static @Nullable Instant parse(JsonNode text) {
        try {
            return OffsetDateTime.parse(text.asText()).toInstant();
        } catch (DateTimeParseException absent) {
            return null;
        }
    }
}
