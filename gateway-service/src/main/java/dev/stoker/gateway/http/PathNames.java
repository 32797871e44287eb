package dev.stoker.gateway.http;

import dev.stoker.events.ApplicationKey;
import dev.stoker.gateway.problem.ProblemException;
import java.util.regex.Pattern;

/** The names in a path. */
public final class PathNames {

    private static final Pattern NAME = Pattern.compile("[a-z0-9.-]{1,253}");

    private PathNames() {}

    /** @throws ProblemException 404 for what no application can be called, which then reaches no topic and no header */
    public static ApplicationKey key(String namespace, String name) {
        ApplicationKey key = new ApplicationKey(namespace, name);
        if (!NAME.matcher(namespace).matches() || !NAME.matcher(name).matches()) {
            throw ProblemException.notFound(key);
        }
        return key;
    }
}
