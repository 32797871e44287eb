package dev.stoker.gateway.access;

import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.ApplicationStatus.Attempt;
import java.util.List;

/** The last lines of a failed attempt are part of its status, and yet a log: only those who may read logs get them. */
public final class LogTails {

    private LogTails() {}

    static boolean in(ApplicationStatus status) {
        return status.attempts().stream().anyMatch(attempt -> attempt.logTail() != null);
    }

    public static ApplicationStatus without(ApplicationStatus status) {
        List<Attempt> attempts = status.attempts().stream()
                .map(attempt -> new Attempt(
                        attempt.number(),
                        attempt.reason(),
                        attempt.exitCode(),
                        attempt.message(),
                        attempt.node(),
                        attempt.requestedAt(),
                        attempt.startedAt(),
                        attempt.finishedAt(),
                        null))
                .toList();
        return status.withAttempts(attempts);
    }
}
