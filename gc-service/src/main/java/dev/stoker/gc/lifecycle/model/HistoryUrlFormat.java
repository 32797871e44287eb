package dev.stoker.gc.lifecycle.model;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.stoker.events.ApplicationKey;
import java.net.URLEncoder;

/** The pattern of an attempt's page on the history server. */
public record HistoryUrlFormat(String pattern) {
    private static final String APP_ID = "{{$appId}}";

    public HistoryUrlFormat {
        String filled = fill(pattern, new ApplicationKey("n", "a"), "id");
        if (!pattern.contains(APP_ID) || !filled.matches("https?://[^\\s{}]{1,1000}")) {
            throw new IllegalArgumentException(
                    "stoker.gc.history-url-format: expected an http or https URL with " + APP_ID
                            + ", and optionally {{$appNamespace}} and {{$appName}}, such as https://history.example.com/history/"
                            + APP_ID);
        }
    }

    public String of(ApplicationKey key, String sparkApplicationId) {
        return fill(pattern, key, sparkApplicationId);
    }

    private static String fill(String pattern, ApplicationKey key, String id) {
        return pattern.replace("{{$appNamespace}}", key.namespace())
                .replace("{{$appName}}", key.name())
                .replace(APP_ID, URLEncoder.encode(id, UTF_8));
    }
}
