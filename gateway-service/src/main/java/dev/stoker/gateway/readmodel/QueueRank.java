package dev.stoker.gateway.readmodel;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.stoker.events.QueuePlace;
import dev.stoker.gateway.problem.ProblemException;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.Base64;
import java.util.Comparator;

/**
 * An application's rank among the members of its queue: first those that wait, as gc serves them, then those that hold a
 * place, as they got it. As a cursor it stays valid on every replica, and after the application has left.
 */
record QueueRank(boolean admitted, int priority, Instant since, String name) implements Comparable<QueueRank> {
    private static final Comparator<QueueRank> ORDER = Comparator.comparing(QueueRank::admitted)
            .thenComparing(Comparator.comparingInt(QueueRank::priority).reversed())
            .thenComparing(QueueRank::since)
            .thenComparing(QueueRank::name);

    /** After all that wait, and before all that hold a place. */
    static final QueueRank END_OF_WAITING = new QueueRank(true, 0, Instant.MIN, "");

    static QueueRank of(QueuePlace place, String name) {
        Instant admittedAt = place.admittedAt();
        return admittedAt == null
                ? new QueueRank(false, place.priority(), place.since(), name)
                : new QueueRank(true, 0, admittedAt, name);
    }

    static QueueRank parse(String text) {
        try {
            String[] parts = new String(Base64.getUrlDecoder().decode(text), UTF_8).split("/", 4);
            if (parts.length != 4) {
                throw new IllegalArgumentException("expected four parts");
            }
            return new QueueRank(
                    Boolean.parseBoolean(parts[0]), Integer.parseInt(parts[1]), Instant.parse(parts[2]), parts[3]);
        } catch (IllegalArgumentException | DateTimeException notACursor) {
            throw ProblemException.invalid("cursor", "expected the \"next\" of an earlier page of this queue");
        }
    }

    String text() {
        return Base64.getUrlEncoder()
                .withoutPadding()
                .encodeToString((admitted + "/" + priority + "/" + since + "/" + name).getBytes(UTF_8));
    }

    @Override
    public int compareTo(QueueRank other) {
        return ORDER.compare(this, other);
    }
}
