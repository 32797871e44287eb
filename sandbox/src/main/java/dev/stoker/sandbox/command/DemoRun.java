package dev.stoker.sandbox.command;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.RecordJson;
import dev.stoker.events.State;
import dev.stoker.sandbox.SandboxException;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import java.util.function.Consumer;

/** Submits the pi example over HTTP, as any client would, and follows it to its result. */
final class DemoRun {
    private static final Duration LIMIT = Duration.ofMinutes(5);
    private static final long POLL_MILLIS = 250;

    private final HttpClient http =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private final URI applications;
    private final Consumer<String> show;
    private String lastLine = "";
    private long lastEvent;
    private int mostExecutors;

    DemoRun(URI server, Consumer<String> show) {
        this.applications = server.resolve("/api/v1/applications");
        this.show = show;
    }

    /** Returns the line of the driver's log that holds the result. */
    String computePi(Path manifest) throws IOException, InterruptedException {
        show.accept("Submitting examples/" + manifest.getFileName());
        JsonNode answer = RecordJson.mapper()
                .readTree(bodyOf(send(HttpRequest.newBuilder(applications).POST(BodyPublishers.ofFile(manifest)))));
        String application = applications + "/" + answer.path("namespace").asText() + "/"
                + answer.path("name").asText();
        ApplicationStatus status = follow(application);
        String log = get(application + "/logs?tail=100").body();
        if (status.state() != State.SUCCEEDED) {
            throw new SandboxException(log + "\nThe application is " + status.state() + ": " + status.message());
        }
        return log.lines()
                .filter(line -> line.startsWith("Pi is roughly"))
                .findFirst()
                .orElseThrow(() -> new SandboxException(log + "\nThe driver's log holds no result."));
    }

    private ApplicationStatus follow(String application) throws IOException, InterruptedException {
        long deadline = System.nanoTime() + LIMIT.toNanos();
        while (true) {
            HttpResponse<String> response = get(application);
            boolean late = System.nanoTime() - deadline > 0;
            // A submission that was answered with 202 is not found until it is decided.
            if (response.statusCode() != 404 || late) {
                ApplicationStatus status = RecordJson.mapper().readValue(bodyOf(response), ApplicationStatus.class);
                showNews(application, status);
                if (status.state().isFinal() || late) {
                    return status;
                }
            }
            Thread.sleep(POLL_MILLIS);
        }
    }

    /** The events hold every state, also one that came and went between two looks. */
    private void showNews(String application, ApplicationStatus status) throws IOException, InterruptedException {
        for (JsonNode event : RecordJson.mapper()
                .readTree(bodyOf(get(application + "/events")))
                .path("items")) {
            if (event.path("sequence").asLong() > lastEvent) {
                lastEvent = event.path("sequence").asLong();
                showState(event.path("state").asText(), event.path("message").asText());
            }
        }
        if (status.executors().running() > mostExecutors) {
            mostExecutors = status.executors().running();
            showState(status.state().name(), "Executors running: " + mostExecutors);
        }
    }

    private void showState(String state, String message) {
        String line = String.format(Locale.ROOT, "%-10s %s", state, message);
        if (!line.equals(lastLine)) {
            show.accept(line);
        }
        lastLine = line;
    }

    private HttpResponse<String> get(String uri) throws IOException, InterruptedException {
        return send(HttpRequest.newBuilder(URI.create(uri)));
    }

    private HttpResponse<String> send(HttpRequest.Builder request) throws IOException, InterruptedException {
        return http.send(request.timeout(Duration.ofMinutes(1)).build(), BodyHandlers.ofString());
    }

    private static String bodyOf(HttpResponse<String> response) {
        if (response.statusCode() >= 300) {
            throw new SandboxException(response.uri() + " answered " + response.statusCode() + ": " + response.body());
        }
        return response.body();
    }
}
