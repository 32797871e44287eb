package dev.stoker.cli.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLEncoder;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One HTTP request. It may be sent more than once, so a write carries an id by which the gateway counts it once. */
final class ApiRequest {
    final String method;
    final Map<String, String> headers = new LinkedHashMap<>();
    byte[] body = new byte[0];
    boolean mayStaySilent;

    private final StringBuilder target = new StringBuilder("/api/v1");

    ApiRequest(String method, String... segments) {
        this.method = method;
        for (String segment : segments) {
            target.append('/').append(encoded(segment));
        }
    }

    /** Adds a query parameter, unless its value is absent. */
    ApiRequest with(String name, @Nullable Object value) {
        if (value != null) {
            target.append(target.indexOf("?") < 0 ? '?' : '&');
            target.append(encoded(name)).append('=').append(encoded(value.toString()));
        }
        return this;
    }

    ApiRequest header(String name, @Nullable String value) {
        if (value != null) {
            headers.put(name, value);
        }
        return this;
    }

    ApiRequest body(byte[] bytes) {
        body = bytes;
        return this;
    }

    /** Its answer may pause for any time, as a quiet log does. */
    ApiRequest patient() {
        mayStaySilent = true;
        return this;
    }

    String target() {
        return target.toString();
    }

    private static String encoded(String text) {
        return URLEncoder.encode(text, UTF_8).replace("+", "%20");
    }
}
