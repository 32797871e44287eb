package dev.stoker.gateway.notify;

import dev.stoker.events.Notification;
import java.io.IOException;
import java.io.InputStream;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Clock;
import java.time.Duration;
import java.util.Set;

/** Posts one notification to one destination, once. It follows no redirect, and reads nothing of the answer's body. */
final class Webhook {
    private static final Duration TIMEOUT = Duration.ofSeconds(10);

    /** The answers that are about this message, so that the next may well be taken. */
    private static final Set<Integer> REFUSALS = Set.of(400, 413, 422);

    /** How a post went. */
    sealed interface Delivery {}

    record Delivered() implements Delivery {}

    record Refused(String why) implements Delivery {}

    /** @param retryAfter how long the destination asks to be left alone */
    record Unavailable(String why, Duration retryAfter) implements Delivery {}

    private final Destination destination;
    private final Payloads payloads;
    private final Clock clock;
    private final HttpClient http = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .connectTimeout(TIMEOUT)
            .build();

    Webhook(Destination destination, Payloads payloads, Clock clock) {
        this.destination = destination;
        this.payloads = payloads;
        this.clock = clock;
    }

    Delivery post(Notification notification) throws InterruptedException {
        HttpRequest request;
        try {
            request = request(notification);
        } catch (IllegalArgumentException e) {
            return new Refused("its id cannot be sent in a header");
        }
        try {
            HttpResponse<InputStream> response = http.send(request, HttpResponse.BodyHandlers.ofInputStream());
            response.body().close();
            int status = response.statusCode();
            if (status / 100 == 2) {
                return new Delivered();
            }
            long seconds = response.headers()
                    .firstValue("Retry-After")
                    .filter(value -> value.matches("\\d{1,9}"))
                    .map(Long::valueOf)
                    .orElse(0L);
            return REFUSALS.contains(status)
                    ? new Refused("HTTP " + status)
                    : new Unavailable("HTTP " + status, Duration.ofSeconds(seconds));
        } catch (IOException e) {
            return new Unavailable(e.getClass().getSimpleName(), Duration.ZERO);
        }
    }

    private HttpRequest request(Notification notification) {
        byte[] body = payloads.of(notification, destination.layout());
        long timestamp = clock.instant().getEpochSecond();
        HttpRequest.Builder request = HttpRequest.newBuilder(destination.url())
                .timeout(TIMEOUT)
                .header("Content-Type", "application/json")
                .header("User-Agent", "stoker")
                .header("webhook-id", notification.id())
                .header("webhook-timestamp", Long.toString(timestamp))
                .POST(HttpRequest.BodyPublishers.ofByteArray(body));
        destination
                .signature(notification.id(), timestamp, body)
                .ifPresent(value -> request.header("webhook-signature", value));
        return request.build();
    }
}
