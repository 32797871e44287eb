package dev.stoker.sandbox;

import org.jspecify.annotations.Nullable;

/** A fault whose message tells a person what is wrong and what to do; it is shown without a stack trace. */
public final class SandboxException extends RuntimeException {
    public SandboxException(String message) {
        this(message, null);
    }

    public SandboxException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
