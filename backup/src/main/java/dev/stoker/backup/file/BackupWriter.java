package dev.stoker.backup.file;

import dev.stoker.backup.topics.Entry;
import dev.stoker.cli.backup.BackupSummary;
import dev.stoker.cli.failure.CommandException;
import dev.stoker.events.RecordJson;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Objects;
import java.util.zip.GZIPOutputStream;

/** Writes a backup beside its place, readable by its owner alone, and moves it there once it is whole and on the disk. */
public final class BackupWriter implements AutoCloseable {
    private static final int BUFFER_BYTES = 64 * 1024;

    private final Path file;
    private final Path folder;
    private final Path partial;
    private final FileChannel channel;
    private final GZIPOutputStream out;
    private long records;

    public BackupWriter(Path file) {
        this.file = file;
        this.folder = Objects.requireNonNull(file.toAbsolutePath().getParent());
        try {
            // A temporary file is made with the mode 0600.
            partial = Files.createTempFile(folder, ".stoker-backup-", ".partial");
            partial.toFile().deleteOnExit();
            channel = FileChannel.open(partial, StandardOpenOption.WRITE);
            out = new GZIPOutputStream(Channels.newOutputStream(channel), BUFFER_BYTES);
        } catch (IOException e) {
            throw unwritable(file, e);
        }
    }

    /** A file gets the earliest version that can hold its records, so that an earlier release restores all that it can. */
    public void begin(boolean withSchedulesOrQueues) {
        writeLine(withSchedulesOrQueues ? Line.Header.CURRENT : Line.Header.FIRST);
    }

    public void write(Entry entry) {
        writeLine(Line.of(entry));
        records++;
    }

    public void finish(List<Long> submitEnds, BackupSummary summary) {
        writeLine(Line.of(new Trailer(records, submitEnds, summary)));
        try {
            out.finish();
            channel.force(true);
            Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw unwritable(file, e);
        }
        try (FileChannel names = FileChannel.open(folder)) {
            names.force(true);
        } catch (IOException e) {
            // Not every file system can flush a folder, and the file is whole either way.
        }
    }

    /** Removes what was written, unless it was finished. */
    @Override
    public void close() {
        try (channel) {
            Files.deleteIfExists(partial);
        } catch (IOException e) {
            throw unwritable(file, e);
        }
    }

    private void writeLine(Object line) {
        try {
            out.write(RecordJson.write(line));
            out.write('\n');
        } catch (IOException e) {
            throw unwritable(file, e);
        }
    }

    private static CommandException unwritable(Path file, IOException cause) {
        String reason =
                cause instanceof NoSuchFileException ? "there is no such folder" : CommandException.reason(cause);
        return CommandException.invalid("Cannot write " + file + ": " + reason + ".");
    }
}
