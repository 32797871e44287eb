package dev.stoker.backup.file;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import dev.stoker.backup.topics.Entry;
import dev.stoker.cli.failure.CommandException;
import dev.stoker.events.RecordJson;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/** Reads a backup, a record at a time. No message quotes the file, which holds secrets. */
public final class BackupReader {
    private static final int BUFFER_BYTES = 64 * 1024;

    private BackupReader() {}

    /** Reads all of the file, and so proves it whole. */
    public static Trailer verify(Path file) {
        return read(file, entry -> {});
    }

    /** Damage may show only at the end, by gzip's checksum: {@link #verify} first. */
    public static Trailer read(Path file, Consumer<Entry> out) {
        if (Files.exists(file) && !Files.isRegularFile(file)) {
            throw CommandException.invalid(
                    "A backup is read twice, so it must be a regular file, which " + file + " is not.");
        }
        boolean recognised = false;
        try (InputStream bytes = Files.newInputStream(file);
                JsonParser lines = RecordJson.mapper().createParser(new GZIPInputStream(bytes, BUFFER_BYTES))) {
            Line.Header header = next(lines, Line.Header.class);
            if (header == null || !Line.Header.CURRENT.format().equals(header.format())) {
                throw foreign(file);
            }
            if (header.version() < Line.Header.FIRST.version() || header.version() > Line.Header.CURRENT.version()) {
                throw CommandException.invalid(file + " has format version " + header.version()
                        + ", and this stoker reads up to " + Line.Header.CURRENT.version()
                        + ". Restore it with the release that wrote it, or a later one.");
            }
            recognised = true;
            return readRecords(file, lines, out);
        } catch (EOFException e) {
            throw damaged(file, "it is cut short");
        } catch (ZipException e) {
            throw recognised ? damaged(file, "its checksum or compression is wrong") : foreign(file);
        } catch (JsonProcessingException e) {
            throw recognised ? damaged(file, "a line cannot be read") : foreign(file);
        } catch (IOException e) {
            throw CommandException.unreadable(file, e);
        }
    }

    private static Trailer readRecords(Path file, JsonParser lines, Consumer<Entry> out) throws IOException {
        for (long records = 0; ; records++) {
            Line line = next(lines, Line.class);
            if (line == null) {
                throw new EOFException();
            }
            Trailer trailer = line.end();
            if (trailer != null) {
                if (lines.nextToken() != null || trailer.records() != records) {
                    throw damaged(file, "it has other lines than its last one counts");
                }
                if (trailer.summary().partitions() < 1) {
                    throw damaged(file, "its last line has no number of partitions");
                }
                return trailer;
            }
            Entry entry;
            try {
                entry = line.entry();
            } catch (IllegalArgumentException e) {
                throw damaged(file, "line " + (records + 2) + " is no record of a topic of Stoker's");
            }
            out.accept(entry);
        }
    }

    private static <T> @Nullable T next(JsonParser lines, Class<T> type) throws IOException {
        return lines.nextToken() == null ? null : RecordJson.mapper().readValue(lines, type);
    }

    private static CommandException foreign(Path file) {
        return CommandException.invalid(file + " is not a file that stoker backup wrote, or its start is damaged.");
    }

    private static CommandException damaged(Path file, String how) {
        return CommandException.invalid(file + " is damaged: " + how + ". Use another copy, or an earlier backup.");
    }
}
