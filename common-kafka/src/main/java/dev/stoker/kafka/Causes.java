package dev.stoker.kafka;

import java.util.Arrays;
import java.util.Objects;
import java.util.stream.Stream;

/** Finds the real fault under the layers of exceptions in which Kafka's clients wrap it. */
public final class Causes {
    private static final int MAX_DEPTH = 20;
    private static final int MAX_MESSAGE = 500;
    private static final String JAAS_PARSER = "org.apache.kafka.common.security.JaasConfig";

    private Causes() {}

    public static boolean include(Throwable failure, Class<? extends Throwable> kind) {
        return chain(failure).anyMatch(kind::isInstance);
    }

    /** From the outermost to the innermost. */
    public static <T extends Throwable> Stream<T> ofType(Throwable failure, Class<T> kind) {
        return chain(failure).filter(kind::isInstance).map(kind::cast);
    }

    public static Throwable innermost(Throwable failure) {
        return chain(failure).reduce(failure, (outer, inner) -> inner);
    }

    /** The innermost cause, as its class and message. Fit for readiness, which anyone may read. */
    public static String root(Throwable failure) {
        Throwable root = innermost(failure);
        // The parser quotes the word at which it stopped, which may be a password.
        if (Arrays.stream(root.getStackTrace())
                .anyMatch(frame -> frame.getClassName().equals(JAAS_PARSER))) {
            return "sasl.jaas.config cannot be parsed: expected 'LoginModule required name=\"value\" …;'";
        }
        String message = Objects.requireNonNullElse(root.getMessage(), "");
        return root.getClass().getSimpleName()
                + (message.isEmpty() ? "" : ": " + message.substring(0, Math.min(message.length(), MAX_MESSAGE)));
    }

    private static Stream<Throwable> chain(Throwable failure) {
        return Stream.iterate(failure, Objects::nonNull, Throwable::getCause).limit(MAX_DEPTH);
    }
}
