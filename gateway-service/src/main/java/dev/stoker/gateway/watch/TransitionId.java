package dev.stoker.gateway.watch;

import dev.stoker.gateway.readmodel.TransitionLog;
import dev.stoker.gateway.readmodel.WatchPosition;
import java.time.Instant;
import java.util.HexFormat;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The id of an event in the stream of transitions.
 *
 * @param topic stands for the id of the events topic that the position is on
 */
record TransitionId(String topic, WatchPosition.Issued issued) {

    private static final Pattern TEXT = Pattern.compile("([0-9a-f]{8})\\.(.+)");

    /** Reads what {@link #text} wrote. */
    static Optional<TransitionId> parse(String text) {
        Matcher parts = TEXT.matcher(text);
        return parts.matches()
                ? WatchPosition.parse(parts.group(2)).map(issued -> new TransitionId(parts.group(1), issued))
                : Optional.empty();
    }

    static String topicOf(TransitionLog log) {
        return HexFormat.of().toHexDigits(log.topicId().hashCode());
    }

    static String text(String topic, WatchPosition position, Instant now) {
        return topic + "." + position.text(now);
    }
}
