package dev.stoker.gc.intake;

import dev.stoker.events.ApplicationKey;
import dev.stoker.events.DriverReport;
import dev.stoker.events.Request;
import dev.stoker.events.ResourceRef;
import org.jspecify.annotations.Nullable;

/** Whether a record's names and texts are short enough to become keys and to be copied into other records. */
final class Bounds {
    private static final int MAX_NAME = 253;
    private static final int MAX_TEXT = 1024;

    private Bounds() {}

    /** Whether it can be the namespace or the name in a key. */
    static boolean isName(@Nullable String name) {
        return name != null && !name.isEmpty() && name.length() <= MAX_NAME && name.indexOf('/') < 0;
    }

    static boolean fit(ApplicationKey key) {
        return isName(key.namespace()) && isName(key.name());
    }

    /** Node and epoch are kept for several attempts and watchers, so their lengths add up. */
    static boolean fit(DriverReport report) {
        String kept = null;
        if (report instanceof DriverReport.DriverObserved observed) {
            kept = observed.node();
        } else if (report instanceof DriverReport.ExecutorsObserved executors) {
            kept = executors.epoch();
        }
        return kept == null || kept.length() <= MAX_TEXT;
    }

    static boolean fit(Request request) {
        ResourceRef resource = request.resource();
        return (!(request instanceof Request.Addressed addressed) || fit(addressed.key()))
                && (request.user() == null || request.user().length() <= MAX_TEXT)
                && (resource == null || (isName(resource.uid()) && isName(resource.group())));
    }
}
