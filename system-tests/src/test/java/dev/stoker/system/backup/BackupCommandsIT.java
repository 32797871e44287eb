package dev.stoker.system.backup;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.events.RecordJson;
import dev.stoker.sandbox.Service;
import dev.stoker.sandbox.process.Ports;
import dev.stoker.system.harness.Api;
import dev.stoker.system.harness.Brokers;
import dev.stoker.system.harness.Cluster;
import dev.stoker.system.harness.Installation;
import dev.stoker.system.harness.Programs;
import dev.stoker.system.harness.Scenario;
import dev.stoker.system.harness.Waits;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.zip.GZIPOutputStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;

/** What the two commands do when the file, the topics or the process is not as it should be. */
class BackupCommandsIT {
    private final String servers = Brokers.shared().bootstrapServers();
    private final Commands stoker = new Commands(servers);
    private final Admin admin = Admin.create(Map.of("bootstrap.servers", servers));
    private final String prefix = UUID.randomUUID() + ".";

    @TempDir
    Path folder;

    @BeforeAll
    static void takesTooLongForEveryBuild() {
        Cluster.assumeReal();
    }

    @AfterEach
    void close() {
        admin.close(Duration.ZERO);
    }

    @Scenario
    void aKilledRestoreKeepsTheServicesOutAndCanBeRunAgainInLittleMemory() throws Exception {
        int events = 1500;
        Path file = backupOf(events, 100_000);
        Process killed = stoker.command("restore", file, prefix).start();
        try {
            Waits.await("the topics").pollInterval(Duration.ofMillis(10)).until(() -> topics().contains(
                            prefix + "events"));
        } finally {
            killed.destroyForcibly().waitFor();
        }

        Path again = folder.resolve("again");
        assertThat(refusal(stoker.backup(again, prefix), 4)).contains("has not finished");
        try (Installation early = Installation.named("early")
                .setting("stoker.topic-prefix", prefix)
                .replicas(0)
                .replicas(Service.GC, 1)
                .launch()) {
            Api probe = new Api(early.process(Service.GC).url());
            Waits.await("the reason")
                    .ignoreException(UncheckedIOException.class)
                    .untilAsserted(() -> assertThat(
                                    probe.get("/q/health/ready").expect(503).body())
                            .contains("stoker restore"));
        }

        Programs.Result restored = inLittleMemory(stoker.command("restore", file, prefix, "--partitions=3"));
        assertThat(restored.output()).containsPattern("Partitions: +3");
        assertThat(restored.err()).contains("An earlier restore has not finished");
        inLittleMemory(stoker.command("backup", again, prefix)).output();
        String trailer = Programs.run("sh", "-c", "gzip -dc \"$0\" | tail -n 1", again.toString())
                .output();
        assertThat(RecordJson.mapper().readTree(trailer).at("/end/records").asInt())
                .isEqualTo(events);
    }

    @Scenario
    void stateIsNeverOverwrittenAndAnIncompleteOneIsNeverSaved() throws Exception {
        Path file = backupOf(1, 10);
        Path cut =
                Files.write(folder.resolve("cut"), Arrays.copyOf(Files.readAllBytes(file), (int) Files.size(file) - 3));
        assertThat(refusal(stoker.restore(cut, prefix), 2)).contains("is damaged");
        assertThat(refusal(stoker.restore(file, prefix, "--replication-factor=2"), 2))
                .contains("--replication-factor");
        assertThat(topics()).noneMatch(topic -> topic.startsWith(prefix));

        stoker.restore(file, prefix).output();
        assertThat(refusal(stoker.restore(file, prefix), 4)).contains("already holds state", "--topic-prefix");

        Path saved = folder.resolve("saved");
        assertThat(refusal(stoker.backup(saved, "mistyped."), 4)).contains("no topics of Stoker's", "--topic-prefix");
        admin.deleteTopics(List.of(prefix + "gc-specs-changelog")).all().get();
        Waits.await("the deletion").until(() -> !topics().contains(prefix + "gc-specs-changelog"));
        assertThat(refusal(stoker.backup(saved, prefix), 4)).contains(prefix + "gc-specs-changelog");
        assertThat(folder.toFile().list()).containsExactlyInAnyOrder("made", "cut");
    }

    @Scenario
    void aRunningServiceKeepsARestoreOut() throws IOException {
        Path file = backupOf(0, 0);
        stoker.restore(file, prefix).output();
        Map<String, Object> settings = Map.of("bootstrap.servers", servers, "group.id", prefix + "submitter");
        try (var submitter = new KafkaConsumer<>(settings, new StringDeserializer(), new StringDeserializer())) {
            submitter.subscribe(List.of(prefix + "drivers"));
            Waits.await("the group").until(() -> {
                submitter.poll(Duration.ofMillis(100));
                return !submitter.assignment().isEmpty();
            });

            assertThat(refusal(stoker.restore(file, prefix), 4)).contains("submitter", "Stop all four services");
        }
    }

    @Scenario
    void aKafkaThatIsNotThereAndAWrongSettingAreNamed() throws IOException {
        Commands nowhere = new Commands(Ports.LOOPBACK + ":" + Ports.free());
        Path file = folder.resolve("saved");
        Path quick = Files.writeString(folder.resolve("quick"), "default.api.timeout.ms=500\nrequest.timeout.ms=500");
        Path wrong = Files.writeString(folder.resolve("wrong"), "security.protocol=TLS");

        assertThat(refusal(nowhere.backup(file, prefix, "--command-config=" + quick), 5))
                .contains(nowhere.bootstrapServers() + " did not answer");
        assertThat(refusal(stoker.backup(file, prefix, "--command-config=" + wrong), 2))
                .contains("security.protocol");
    }

    private static String refusal(Programs.Result result, int exitCode) {
        System.out.print(result.err());
        assertThat(result.exitCode()).as(result.toString()).isEqualTo(exitCode);
        assertThat(result.out()).isEmpty();
        return result.err();
    }

    private static Programs.Result inLittleMemory(ProcessBuilder command) {
        command.environment().put("JAVA_TOOL_OPTIONS", "-Xmx96m");
        return Programs.run(command, "");
    }

    private Set<String> topics() throws Exception {
        return admin.listTopics().names().get();
    }

    /** A file as docs/backup.md describes it. */
    private Path backupOf(int events, int bytesEach) throws IOException {
        Path file = folder.resolve("made");
        try (OutputStream bytes = new GZIPOutputStream(Files.newOutputStream(file));
                PrintWriter lines = new PrintWriter(bytes, false, StandardCharsets.UTF_8)) {
            lines.println("{\"format\":\"stoker-backup\",\"version\":1}");
            for (int number = 0; number < events; number++) {
                lines.printf(
                        "{\"topic\":\"events\",\"key\":\"n/a%d\",\"value\":\"%s\"}%n", number, "x".repeat(bytesEach));
            }
            lines.printf("""
                    {"end":{"records":%d,"submitEnds":[0,0],"summary":{"takenAt":"2025-01-01T00:00:00Z",\
                    "topicPrefix":"stoker.","partitions":2,"applications":{},"pendingRequests":0,"pendingAttempts":0}}}
                    """, events);
        }
        return file;
    }
}
