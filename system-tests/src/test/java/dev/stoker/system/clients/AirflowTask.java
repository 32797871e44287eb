package dev.stoker.system.clients;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.events.RecordJson;
import dev.stoker.system.harness.Api;
import dev.stoker.system.harness.Waits;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.awaitility.core.ConditionFactory;

/** A task instance in {@link Airflow}, over all its tries. */
final class AirflowTask {
    private static final Set<String> ENDS = Set.of("success", "failed");

    private final Api api;
    private final String path;
    private final Path logs;
    private final ProcessHandle scheduler;

    AirflowTask(Api api, String path, Path logs, ProcessHandle scheduler) {
        this.api = api;
        this.path = path;
        this.logs = logs;
        this.scheduler = scheduler;
    }

    /** Airflow and several Sparks share the machine, so this asks seldom and waits long. */
    static ConditionFactory await(String what) {
        return Waits.await(what).atMost(Waits.START_LIMIT).pollInterval(Duration.ofSeconds(1));
    }

    void awaitSuccess() {
        awaitState("success");
    }

    /** The exception that ended its last try, with its causes. */
    String awaitFailure() {
        awaitState("failed");
        String last = "attempt=" + tries() + ".log";
        // The worker writes the log beside reporting the state.
        return await("the exception in " + logs.resolve(last))
                .until(
                        () -> records(file -> file.equals(last)).stream()
                                .flatMap(record -> record.path("error_detail").findValuesAsText("exc_value").stream())
                                .collect(Collectors.joining("\n")),
                        text -> !text.isEmpty());
    }

    /** Fails at once if the task ends in another state. */
    void awaitState(String wanted) {
        String state = await("the state " + wanted + " of the task in " + logs)
                .until(this::state, now -> now.equals(wanted) || ENDS.contains(now));
        assertThat(state).as(() -> logs + ":\n" + log()).isEqualTo(wanted);
    }

    /** Waits for these words in the log of any try or trigger. */
    void awaitLog(String words) {
        await("\"" + words + "\" in " + logs).until(() -> log().contains(words));
    }

    String log() {
        return records(file -> true).stream()
                .map(record -> record.path("event").asText())
                .collect(Collectors.joining("\n"));
    }

    int tries() {
        return instance().get("try_number").asInt();
    }

    /** As the button "Mark as failed" does. */
    void markFailed() {
        api.send("PATCH", path, "{\"new_state\": \"failed\"}").expect(200);
    }

    /** Sends SIGKILL to its process and the worker above it, as when their machine is lost. */
    void killWorker() {
        long pid = instance().get("pid").asLong();
        ProcessHandle task = scheduler
                .descendants()
                .filter(process -> process.pid() == pid)
                .findAny()
                .orElseThrow();
        task.parent().orElseThrow().destroyForcibly();
        task.destroyForcibly();
    }

    private String state() {
        return instance().get("state").asText();
    }

    private JsonNode instance() {
        return api.get(path).expect(200).json();
    }

    /** The lines of its log files, less one that is still being written. */
    private List<JsonNode> records(Predicate<String> fileName) {
        if (!Files.isDirectory(logs)) {
            return List.of();
        }
        try (Stream<Path> files = Files.list(logs)) {
            List<JsonNode> records = new ArrayList<>();
            for (Path file : files.filter(
                            file -> fileName.test(file.getFileName().toString()))
                    .sorted()
                    .toList()) {
                String text = new String(Files.readAllBytes(file), UTF_8);
                for (String line :
                        text.substring(0, text.lastIndexOf('\n') + 1).lines().toList()) {
                    records.add(RecordJson.mapper().readTree(line));
                }
            }
            return records;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
