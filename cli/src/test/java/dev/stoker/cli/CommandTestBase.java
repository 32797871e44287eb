package dev.stoker.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.cli.commands.CommandContext;
import dev.stoker.cli.terminal.Terminal;
import dev.stoker.cli.views.TimeFormat;
import dev.stoker.events.RecordJson;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Runs the command in this process against a fake gateway, at a fixed time and without pauses. */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
abstract class CommandTestBase {
    static final String SUBMIT = "POST /applications";
    static final String WATCH = "GET /watch";
    static final String SYNCED = "event: synced\n\n";

    final FakeGateway gateway = new FakeGateway();
    final Map<String, String> environment = new HashMap<>(Map.of("STOKER_SERVER", gateway.url()));
    private final AtomicInteger ids = new AtomicInteger();

    @TempDir
    Path folder;

    String input = "";
    /** Whether a person at a terminal gives the input. */
    boolean typed;

    boolean colour;

    @AfterEach
    void stopGateway() {
        gateway.close();
    }

    Run stoker(String... arguments) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        CommandContext context = new CommandContext(
                new ByteArrayInputStream(input.getBytes(UTF_8)),
                input.isEmpty() || typed,
                new Terminal(out, err, colour),
                environment,
                new TimeFormat(Clock.fixed(Instant.parse("2025-03-01T03:10:00Z"), ZoneOffset.UTC)),
                pause -> {},
                () -> "request-" + ids.incrementAndGet());
        int exit = new Stoker(context).run(List.of(arguments));
        return new Run(exit, out.toString(UTF_8), err.toString(UTF_8));
    }

    String file(String name, String text) {
        try {
            Files.createDirectories(folder.resolve(name).getParent());
            return Files.writeString(folder.resolve(name), text).toString();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static String manifest(String name) {
        return """
                apiVersion: sparkoperator.k8s.io/v1beta2
                kind: SparkApplication
                metadata:
                  name: %s
                spec:
                  type: Scala
                  sparkVersion: 4.0.1
                  image: example/etl:1
                  mainClass: com.example.Etl
                  mainApplicationFile: local:///etl.jar
                  driver:
                    memory: 1g
                """.formatted(name);
    }

    static ObjectNode json(String text) {
        try {
            return (ObjectNode) RecordJson.mapper().readTree(text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The status of {@code default/etl}. */
    static ObjectNode status(String state, int revision) {
        return json("""
                {"type": "ApplicationStatus", "namespace": "default", "name": "etl", "uid": "u1", "format": "kubeflow",
                 "message": "", "attempt": 1, "executors": {},
                 "submittedAt": "2025-03-01T03:00:00Z", "updatedAt": "2025-03-01T03:05:00Z"}""").put("state", state).put("revision", revision);
    }

    static ObjectNode failed(int revision) {
        ObjectNode status = status("FAILED", revision)
                .put("reason", "OutOfMemory")
                .put("message", "The driver ran out of memory.")
                .put("startedAt", "2025-03-01T03:00:10Z")
                .put("finishedAt", "2025-03-01T03:05:00Z");
        status.putArray("attempts").add(json("""
                {"number": 1, "reason": "OutOfMemory", "exitCode": 137, "node": "n1", "logTail": "reading\\nheap space",
                 "requestedAt": "2025-03-01T03:00:00Z", "startedAt": "2025-03-01T03:00:10Z",
                 "finishedAt": "2025-03-01T03:05:00Z"}"""));
        return status;
    }

    /** The document of {@code default/NAME}, of a kind other than applications. */
    static ObjectNode object(String kind, String name, int revision, String status) {
        return json("""
                {"type": "ObjectStatus", "kind": "%s", "namespace": "default", "name": "%s", "uid": "o1", "revision": %d,
                 "createdAt": "2025-02-01T03:10:00Z", "updatedAt": "2025-03-01T03:05:00Z", "status": %s}""".formatted(kind, name, revision, status));
    }

    static ObjectNode schedule(int revision) {
        return object("schedules", "nightly", revision, """
                {"schedule": "0 2 * * *", "timeZone": "Europe/Berlin", "concurrencyPolicy": "Allow", "message": "",
                 "nextRunAt": "2025-03-02T01:00:00Z", "upcoming": ["2025-03-02T01:00:00Z", "2025-03-03T01:00:00Z"],
                 "missedTicks": 2, "runs": []}""");
    }

    static ObjectNode queue() {
        return object("queues", "small", 1, """
                {"limits": {"maxApplications": 1, "memoryBytes": 4294967296}, "running": 1, "waiting": 30,
                 "used": {"cpuMillis": 1500, "memoryBytes": 1879048192}, "message": "It is full."}""");
    }

    static String listOf(Object... items) {
        return "{\"items\": " + List.of(items) + ", \"next\": null, \"position\": \"p1\"}";
    }

    static FakeGateway.Reply created() {
        return FakeGateway.reply(201, status("ACCEPTED", 1).put("result", "CREATED"));
    }

    record Run(int exit, String out, String err) {}
}
