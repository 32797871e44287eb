package dev.stoker.gateway.readmodel;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.stoker.gateway.problem.ProblemException;
import java.util.Base64;
import java.util.Comparator;

/** An object's place in a list, newest first. It stays valid on every replica, and after the object is gone. */
record PageCursor(long createdMillis, String namespace, String name) {
    static final Comparator<PageCursor> NEWEST_FIRST = Comparator.comparingLong(PageCursor::createdMillis)
            .reversed()
            .thenComparing(PageCursor::namespace)
            .thenComparing(PageCursor::name);

    static PageCursor of(StatusSummary object) {
        return new PageCursor(
                object.createdAt().toEpochMilli(),
                object.key().namespace(),
                object.key().name());
    }

    static PageCursor parse(String text) {
        try {
            String[] parts = new String(Base64.getUrlDecoder().decode(text), UTF_8).split("/", 3);
            if (parts.length != 3) {
                throw new IllegalArgumentException("expected three parts");
            }
            return new PageCursor(Long.parseLong(parts[0]), parts[1], parts[2]);
        } catch (IllegalArgumentException notACursor) {
            throw ProblemException.invalid("cursor", "expected the \"next\" of an earlier page");
        }
    }

    String text() {
        return Base64.getUrlEncoder()
                .withoutPadding()
                .encodeToString((createdMillis + "/" + namespace + "/" + name).getBytes(UTF_8));
    }
}
