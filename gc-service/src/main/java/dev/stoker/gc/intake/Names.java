package dev.stoker.gc.intake;

import dev.stoker.events.ApplicationKey;
import dev.stoker.events.Request;
import dev.stoker.events.ResourceRef;
import org.jspecify.annotations.Nullable;

/** Bounds the names in a record, which become keys and are copied into other records. */
final class Names {
    private static final int MAX_NAME = 253;
    private static final int MAX_USER = 1024;

    private Names() {}

    /** Whether it can be the namespace or the name in a key. */
    static boolean isPart(@Nullable String name) {
        return name != null && !name.isEmpty() && name.length() <= MAX_NAME && name.indexOf('/') < 0;
    }

    static boolean fit(ApplicationKey key) {
        return isPart(key.namespace()) && isPart(key.name());
    }

    static boolean fit(Request request) {
        ResourceRef resource = request.resource();
        return (!(request instanceof Request.Addressed addressed) || fit(addressed.key()))
                && (request.user() == null || request.user().length() <= MAX_USER)
                && (resource == null || (isPart(resource.uid()) && isPart(resource.group())));
    }
}
