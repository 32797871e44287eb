package dev.stoker.connectors.kubernetes;

import dev.stoker.events.Clipping;
import io.fabric8.kubernetes.client.http.AsyncBody;
import io.fabric8.kubernetes.client.http.HttpRequest;
import io.fabric8.kubernetes.client.http.HttpResponse;
import io.fabric8.kubernetes.client.http.Interceptor;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads the API server's {@code Warning} headers, and logs each text once, such as that an API is deprecated.
 *
 * <p>The warnings of a create are not logged. They are about a user's object and may quote its secrets, so the submitter
 * redacts them and gives them to the application.
 */
public final class ApiWarnings implements Interceptor {
    private static final Pattern HEADER = Pattern.compile("299 \\S+ \"(.*)\"");
    private static final Pattern ESCAPED = Pattern.compile("\\\\(.)");
    private static final int MAX_LOGGED = 100;
    private static final int MAX_LENGTH = 1000;

    private final Set<String> logged = ConcurrentHashMap.newKeySet();
    private final Consumer<String> log;

    ApiWarnings(Consumer<String> log) {
        this.log = log;
    }

    public static List<String> of(HttpResponse<?> response) {
        return response.headers("Warning").stream()
                .map(HEADER::matcher)
                .filter(Matcher::matches)
                .map(header -> ESCAPED.matcher(header.group(1)).replaceAll("$1"))
                .toList();
    }

    @Override
    public void after(
            HttpRequest request, HttpResponse<?> response, AsyncBody.@Nullable Consumer<List<ByteBuffer>> body) {
        if (request.method().equals("POST")) {
            return;
        }
        for (String warning : of(response)) {
            String text = Clipping.head(warning, MAX_LENGTH);
            if (logged.size() < MAX_LOGGED && logged.add(text)) {
                log.accept("Kubernetes warns, on " + request.method() + " "
                        + request.uri().getRawPath() + ": " + text);
            }
        }
    }
}
