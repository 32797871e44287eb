package dev.stoker.gateway.resources.status;

import dev.stoker.events.RequestAnswered;
import dev.stoker.events.RequestAnswered.Result;
import dev.stoker.spec.Fault;
import java.time.Instant;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The end of an object that no application stands behind.
 *
 * @param driverKept whether a driver pod is still there
 */
public record Ending(Kind kind, String message, Instant at, boolean driverKept) {

    public Ending(Kind kind, String message, Instant at) {
        this(kind, message, at, false);
    }

    /** Why it is over. */
    public enum Kind {
        /** A driver that gc does not know of succeeded. */
        COMPLETED("Completed"),
        /** Such a driver failed. */
        DRIVER_ERROR("DriverError"),
        /** An operator's driver is gone. */
        DRIVER_DELETED("DriverDeleted"),
        INVALID("Invalid"),
        /** Another application has the name. */
        CONFLICT("Conflict");

        private final String reason;

        Kind(String reason) {
            this.reason = reason;
        }

        public String reason() {
            return reason;
        }
    }

    /** The end of an object whose submission got this answer; absent where it was taken. */
    public static @Nullable Ending refusal(RequestAnswered answer) {
        if (answer.result() != Result.INVALID && answer.result() != Result.CONFLICT) {
            return null;
        }
        String faults = answer.faults().stream().map(Fault::describe).collect(Collectors.joining("; "));
        return new Ending(
                answer.result() == Result.INVALID ? Kind.INVALID : Kind.CONFLICT,
                faults.isEmpty() ? answer.message() : faults,
                answer.at());
    }

    public boolean succeeded() {
        return kind == Kind.COMPLETED;
    }

    /** Whether the spec was never run. */
    boolean refused() {
        return kind == Kind.INVALID || kind == Kind.CONFLICT;
    }
}
