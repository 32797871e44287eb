package dev.stoker.gateway.readmodel;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.stoker.events.ApplicationKey;
import dev.stoker.gateway.problem.ProblemException;
import java.util.Base64;

/** An application's place in a list, newest first. It stays valid on every replica, and after the application is gone. */
record PageCursor(long submittedMillis, ApplicationKey key) implements Comparable<PageCursor> {

    static PageCursor of(StatusSummary application) {
        return new PageCursor(application.submittedAt().toEpochMilli(), application.key());
    }

    static PageCursor parse(String text) {
        try {
            String[] parts = new String(Base64.getUrlDecoder().decode(text), UTF_8).split("/", 3);
            if (parts.length == 3) {
                return new PageCursor(Long.parseLong(parts[0]), new ApplicationKey(parts[1], parts[2]));
            }
        } catch (IllegalArgumentException e) {
            throw notACursor();
        }
        throw notACursor();
    }

    String text() {
        return Base64.getUrlEncoder().withoutPadding().encodeToString((submittedMillis + "/" + key).getBytes(UTF_8));
    }

    @Override
    public int compareTo(PageCursor other) {
        if (submittedMillis != other.submittedMillis) {
            return Long.compare(other.submittedMillis, submittedMillis);
        }
        int byNamespace = key.namespace().compareTo(other.key.namespace());
        return byNamespace != 0 ? byNamespace : key.name().compareTo(other.key.name());
    }

    private static ProblemException notACursor() {
        return ProblemException.invalid("cursor", "expected the \"next\" of an earlier page");
    }
}
