package dev.stoker.watcher.cluster;

import java.time.Instant;
import java.time.format.DateTimeParseException;
import org.jspecify.annotations.Nullable;

/** Kubernetes' strings as the watcher keeps them: bounded, and harmless where they are absent or malformed. */
final class StatusText {
    static final int MAX_LOG_CHARS = 4096;
    private static final int MAX_MESSAGE_CHARS = 1024;

    private StatusText() {}

    /** The start of a message; empty for none. */
    static String head(@Nullable String text) {
        String stripped = text == null ? "" : text.strip();
        return stripped.length() <= MAX_MESSAGE_CHARS ? stripped : stripped.substring(0, MAX_MESSAGE_CHARS) + "…";
    }

    /** The end of a log, in whole lines where there are any; absent for none. */
    static @Nullable String tail(@Nullable String log) {
        if (log == null || log.isBlank()) {
            return null;
        }
        String text = log.stripTrailing();
        if (text.length() <= MAX_LOG_CHARS) {
            return text;
        }
        int cut = text.length() - MAX_LOG_CHARS;
        return text.substring(Math.max(cut, text.indexOf('\n', cut - 1) + 1));
    }

    /** Absent also for the epoch, which the kubelet gives as the start of a container that never started. */
    static @Nullable Instant time(@Nullable String text) {
        try {
            Instant time = text == null ? null : Instant.parse(text);
            return time != null && time.isAfter(Instant.EPOCH) ? time : null;
        } catch (DateTimeParseException e) {
            return null;
        }
    }
}
