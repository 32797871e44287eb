package dev.stoker.sandbox.process;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;

/** The end of a log file, found without reading the rest. */
public final class LogTail {
    private static final int BLOCK = 8192;

    private LogTail() {}

    /** The last lines, cut to a number of bytes; empty where the file cannot be read. */
    public static String read(Path log, long lines, int maxBytes) {
        try (RandomAccessFile file = new RandomAccessFile(log.toFile(), "r")) {
            long end = file.length();
            long start = Math.max(offset(file, end, lines), end - maxBytes);
            byte[] bytes = new byte[(int) (end - start)];
            file.seek(start);
            file.readFully(bytes);
            return new String(bytes, StandardCharsets.UTF_8);
        } catch (IOException e) {
            return "";
        }
    }

    /** Where the last lines before {@code end} begin. */
    public static long offset(RandomAccessFile file, long end, long lines) throws IOException {
        if (lines <= 0) {
            return end;
        }
        byte[] block = new byte[BLOCK];
        long found = 0;
        // The last byte is left out: a newline there ends the last line and starts none.
        for (long upTo = end - 1; upTo > 0; upTo -= BLOCK) {
            int size = (int) Math.min(BLOCK, upTo);
            file.seek(upTo - size);
            file.readFully(block, 0, size);
            for (int i = size - 1; i >= 0; i--) {
                if (block[i] == '\n' && ++found == lines) {
                    return upTo - size + i + 1;
                }
            }
        }
        return 0;
    }
}
