package dev.stoker.backup.file;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.stoker.backup.topics.Entry;
import dev.stoker.backup.topics.StateTopic;
import dev.stoker.cli.backup.BackupSummary;
import dev.stoker.cli.failure.CommandException;
import dev.stoker.events.State;
import dev.stoker.events.Topic;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BackupFileTest {
    private static final int GZIP_HEADER_BYTES = 10;
    private static final BackupSummary SUMMARY = new BackupSummary(
            Instant.parse("2030-01-01T00:00:00Z"), "stoker.", 2, Map.of(State.RUNNING, 1), 0, 0, 1, 0);
    private static final List<Entry> ENTRIES = List.of(
            new Entry(StateTopic.TIMER_STORE, "001893456010000 default/app", new byte[] {1}, 1893456000000L),
            new Entry(StateTopic.STATUS, "default/app", "{\"message\":\"é\"}".getBytes(UTF_8), 1893456000001L),
            new Entry(StateTopic.STATUS, "default/gone", null, 1893456000002L),
            new Entry(StateTopic.SUBMIT, null, new byte[] {(byte) 0xc3, 0x28, (byte) 0xff}, Entry.NO_TIMESTAMP));

    @TempDir
    Path folder;

    @Test
    void theFrozenSampleIsRead() throws IOException {
        List<Entry> entries = new ArrayList<>();

        Trailer trailer = BackupReader.read(gzip(frozen(1)), entries::add);

        assertThat(entries).usingRecursiveComparison().isEqualTo(ENTRIES);
        assertThat(trailer).isEqualTo(new Trailer(4, List.of(7L, 0L), SUMMARY));
    }

    @Test
    void aFileWithAQueueIsTheFrozenSampleOfVersion2() throws IOException {
        Path file = folder.resolve("backup");
        Entry queue = new Entry(StateTopic.QUEUES, "/queues/etl/default", "{}".getBytes(UTF_8), 1893456000003L);
        BackupSummary summary = new BackupSummary(SUMMARY.takenAt(), "stoker.", 2, Map.of(), 0, 1, 0, 0);

        try (BackupWriter writer = new BackupWriter(file)) {
            writer.begin(true);
            writer.write(queue);
            writer.finish(List.of(1L, 0L), summary);
        }

        assertThat(text(file)).isEqualTo(frozen(2));
        assertThat(BackupReader.verify(file).summary()).isEqualTo(summary);
    }

    @Test
    void anyOtherFileIsOfVersion1AndOnlyItsOwnerMayReadIt() throws IOException {
        Path file = write(ENTRIES);

        assertThat(text(file).replace("\"schedules\":0,\"queues\":0,", "")).isEqualTo(frozen(1));
        assertThat(Files.getPosixFilePermissions(file)).isEqualTo(PosixFilePermissions.fromString("rw-------"));
        assertThat(folder.toFile().list()).containsExactly("backup");
    }

    @Test
    void theLargestRecordsAndAllOfUnicodeComeBack() {
        byte[] binary = new byte[Topic.MAX_RECORD_BYTES];
        Arrays.fill(binary, (byte) 0xff);
        List<Entry> written = List.of(
                new Entry(StateTopic.SUBMIT, "🔥\n", "🔥\n\0".getBytes(UTF_8), 0),
                new Entry(StateTopic.SUBMIT, "", new byte[0], 0),
                new Entry(StateTopic.SUBMIT, "binary", binary, 0));
        List<Entry> read = new ArrayList<>();

        BackupReader.read(write(written), read::add);

        assertThat(read).hasSameSizeAs(written);
        for (int i = 0; i < read.size(); i++) {
            assertThat(read.get(i).key()).isEqualTo(written.get(i).key());
            assertThat(Arrays.mismatch(read.get(i).value(), written.get(i).value()))
                    .isEqualTo(-1);
        }
    }

    @Test
    void aBackupThatFailsLeavesTheEarlierFileAndNothingElse() throws IOException {
        Path file = Files.writeString(folder.resolve("backup"), "earlier");

        try (BackupWriter writer = new BackupWriter(file)) {
            ENTRIES.forEach(writer::write);
        }

        assertThat(file).hasContent("earlier");
        assertThat(folder.toFile().list()).containsExactly("backup");
    }

    @Test
    void aFileThatIsCutAnywhereIsRefused() throws IOException {
        Path file = write(ENTRIES);
        byte[] whole = Files.readAllBytes(file);
        for (int length = 0; length < whole.length; length++) {
            Files.write(file, Arrays.copyOf(whole, length));
            assertThatThrownBy(() -> BackupReader.verify(file), "cut at %d", length)
                    .isInstanceOf(CommandException.class)
                    .hasMessageContaining("damaged");
        }
    }

    @Test
    void aFileWithAnyByteChangedIsRefused() throws IOException {
        Path file = write(ENTRIES);
        byte[] whole = Files.readAllBytes(file);
        for (int index = GZIP_HEADER_BYTES; index < whole.length; index++) {
            byte[] changed = whole.clone();
            changed[index] = (byte) ~changed[index];
            Files.write(file, changed);
            assertThatThrownBy(() -> BackupReader.verify(file), "byte %d", index)
                    .isInstanceOf(CommandException.class);
        }
    }

    @Test
    void aWellCompressedFileWithWrongLinesIsRefusedWithoutBeingQuoted() throws IOException {
        String text = frozen(1);

        assertThat(refusal(text.replace("\"version\":1", "\"version\":3"))).contains("format version 3");
        assertThat(refusal(text.substring(0, text.indexOf("{\"end\"")))).contains("cut short");
        assertThat(refusal(text.replaceFirst("\\{\"topic\":\"submit.*\n", ""))).contains("other lines");
        assertThat(refusal(text + text)).contains("other lines");
        assertThat(refusal(text.replace("\"topic\":\"submit\"", "\"topic\":\"other\"")))
                .contains("line 5");
        assertThat(refusal(text.replace("\"partitions\":2", "\"partitions\":0")))
                .contains("damaged");
        assertThat(refusal(text.replace("\"wyj/\"", "hunter2")))
                .contains("damaged")
                .doesNotContain("hunter2");
        assertThat(refusal("kind: SparkApplication")).contains("not a file that stoker backup wrote");
    }

    private String refusal(String text) throws IOException {
        try {
            return "taken: " + BackupReader.verify(gzip(text));
        } catch (CommandException e) {
            return e.sentence();
        }
    }

    private Path write(List<Entry> entries) {
        Path file = folder.resolve("backup");
        try (BackupWriter writer = new BackupWriter(file)) {
            writer.begin(false);
            entries.forEach(writer::write);
            writer.finish(List.of(7L, 0L), SUMMARY);
        }
        return file;
    }

    private Path gzip(String text) throws IOException {
        Path file = folder.resolve("made");
        try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(file))) {
            out.write(text.getBytes(UTF_8));
        }
        return file;
    }

    private static String text(Path file) throws IOException {
        try (InputStream text = new GZIPInputStream(Files.newInputStream(file))) {
            return new String(text.readAllBytes(), UTF_8);
        }
    }

    private static String frozen(int version) throws IOException {
        try (InputStream sample = BackupFileTest.class.getResourceAsStream("/frozen/version-" + version + ".jsonl")) {
            return new String(sample.readAllBytes(), UTF_8);
        }
    }
}
