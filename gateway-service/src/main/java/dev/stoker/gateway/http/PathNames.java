package dev.stoker.gateway.http;

import dev.stoker.engine.kind.KindNames;
import dev.stoker.events.ObjectKey;
import dev.stoker.gateway.problem.ProblemException;
import java.util.regex.Pattern;

/** The names in a path. */
public final class PathNames {

    private static final Pattern NAME = Pattern.compile("[a-z0-9.-]{1,253}");

    private PathNames() {}

    /** @throws ProblemException 404 for what no object can be called, which then reaches no topic and no header */
    public static ObjectKey key(KindNames kind, String namespace, String name) {
        ObjectKey key = new ObjectKey(kind.route(), namespace, name);
        if (!NAME.matcher(namespace).matches() || !NAME.matcher(name).matches()) {
            throw ProblemException.notFound(key);
        }
        return key;
    }
}
