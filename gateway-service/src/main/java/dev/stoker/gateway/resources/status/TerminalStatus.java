package dev.stoker.gateway.resources.status;

import dev.stoker.events.RequestAnswered;
import dev.stoker.events.RequestAnswered.Result;
import dev.stoker.spec.Fault;
import java.time.Instant;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * How an object ended that has no application to take its status from.
 *
 * @param driverKept whether a driver pod is still there
 * @param warnings about a spec that was refused
 */
public record TerminalStatus(Type type, String message, Instant at, boolean driverKept, List<String> warnings) {

    public TerminalStatus(Type type, String message, Instant at, boolean driverKept) {
        this(type, message, at, driverKept, List.of());
    }

    public TerminalStatus(Type type, String message, Instant at) {
        this(type, message, at, false);
    }

    /** Why it is over. */
    public enum Type {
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

        Type(String reason) {
            this.reason = reason;
        }

        public String reason() {
            return reason;
        }
    }

    /** The end of an object whose submission got this answer; absent where it was taken. */
    public static @Nullable TerminalStatus refusal(RequestAnswered answer) {
        if (answer.result() != Result.INVALID && answer.result() != Result.CONFLICT) {
            return null;
        }
        String faults = answer.faults().stream().map(Fault::describe).collect(Collectors.joining("; "));
        return new TerminalStatus(
                answer.result() == Result.INVALID ? Type.INVALID : Type.CONFLICT,
                faults.isEmpty() ? answer.message() : faults,
                answer.at(),
                false,
                answer.warnings());
    }

    /** What to say where this refuses an edit of something that runs. */
    public String editNotice() {
        return "The last edit was refused, and the spec before it still holds: " + message;
    }

    public boolean succeeded() {
        return type == Type.COMPLETED;
    }

    /** Whether the spec was never run. */
    public boolean refused() {
        return type == Type.INVALID || type == Type.CONFLICT;
    }
}
