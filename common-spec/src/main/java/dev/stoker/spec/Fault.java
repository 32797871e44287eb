package dev.stoker.spec;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Something wrong with a manifest, or worth a warning.
 *
 * @param field the path, such as {@code spec.driver.memory}; empty for the document as a whole
 * @param message what is wrong and how to put it right; never holds a secret value
 * @param line where in the text, from 1, if known
 */
public record Fault(String field, String message, @Nullable Integer line) {
    /** The field and the message on one line. */
    public String describe() {
        return field.isEmpty() ? message : field + ": " + message;
    }

    /** Each one's {@link #describe}. */
    public static List<String> describeAll(List<Fault> faults) {
        return faults.stream().map(Fault::describe).toList();
    }
}
