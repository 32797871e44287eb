package dev.stoker.cli.api;

import dev.stoker.cli.failure.CommandException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The bearer token: one that was given, or one that is fetched when the server asks, and again when it expires. */
public final class BearerToken {
    private final @Nullable Supplier<String> source;
    private @Nullable String token;

    private BearerToken(@Nullable String token, @Nullable Supplier<String> source) {
        this.token = token == null ? null : checked(token);
        this.source = source;
    }

    public static BearerToken none() {
        return new BearerToken(null, null);
    }

    public static BearerToken of(String token) {
        return new BearerToken(token, null);
    }

    public static BearerToken onDemand(Supplier<String> source) {
        return new BearerToken(null, source);
    }

    synchronized @Nullable String header() {
        return token == null ? null : "Bearer " + token;
    }

    /** After a 401: whether there is a source, and so perhaps a better token now. */
    synchronized boolean renew() {
        if (source != null) {
            token = checked(source.get());
        }
        return source != null;
    }

    private static String checked(String token) {
        if (!token.strip().matches("[!-~]+")) {
            throw CommandException.invalid("The token must be one word of plain characters, without \"Bearer\".");
        }
        return token.strip();
    }
}
