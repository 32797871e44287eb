package dev.stoker.gateway.readmodel;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.stoker.gateway.problem.ProblemException;
import java.util.Base64;

/** An object's place in a list, newest first. It stays valid on every replica, and after the object is gone. */
record PageCursor(long createdMillis, String namespace, String name) implements Comparable<PageCursor> {

    static PageCursor of(StatusSummary object) {
        return new PageCursor(
                object.createdAt().toEpochMilli(),
                object.key().namespace(),
                object.key().name());
    }

    static PageCursor parse(String text) {
        try {
            String[] parts = new String(Base64.getUrlDecoder().decode(text), UTF_8).split("/", 3);
            if (parts.length == 3) {
                return new PageCursor(Long.parseLong(parts[0]), parts[1], parts[2]);
            }
        } catch (IllegalArgumentException e) {
            throw notACursor();
        }
        throw notACursor();
    }

    String text() {
        return Base64.getUrlEncoder()
                .withoutPadding()
                .encodeToString((createdMillis + "/" + namespace + "/" + name).getBytes(UTF_8));
    }

    @Override
    public int compareTo(PageCursor other) {
        if (createdMillis != other.createdMillis) {
            return Long.compare(other.createdMillis, createdMillis);
        }
        int byNamespace = namespace.compareTo(other.namespace);
        return byNamespace != 0 ? byNamespace : name.compareTo(other.name);
    }

    private static ProblemException notACursor() {
        return ProblemException.invalid("cursor", "expected the \"next\" of an earlier page");
    }
}
