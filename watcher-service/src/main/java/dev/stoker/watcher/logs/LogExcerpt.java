package dev.stoker.watcher.logs;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.stoker.events.AttemptId;
import dev.stoker.events.KeptLog;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.Base64;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;

/** The head and the tail of a log of any length. */
final class LogExcerpt {
    static final String GAP = "\n[Stoker left out the middle of this log.]\n";

    /** How far the tail may grow past its limit before it is cut back, which takes a copy. */
    private static final int SLACK = 256 * 1024;

    private final ByteArrayOutputStream head = new ByteArrayOutputStream();
    private final ByteArrayOutputStream tail = new ByteArrayOutputStream();
    private boolean truncated;

    void add(byte[] chunk) {
        int inHead = truncated ? 0 : Math.min(chunk.length, KeptLog.HEAD_BYTES - head.size());
        head.write(chunk, 0, inHead);
        tail.write(chunk, inHead, chunk.length - inHead);
        if (tail.size() > KeptLog.TAIL_BYTES + SLACK) {
            cutTail();
        }
    }

    /** What is added next does not follow on what was added before. */
    void skip() {
        tail.reset();
        truncated = true;
    }

    boolean isEmpty() {
        return head.size() == 0;
    }

    boolean startsWith(String text) {
        return head.size() < 1024 && head.toString(UTF_8).startsWith(text);
    }

    KeptLog toRecord(AttemptId id, Instant at) {
        cutTail();
        byte[] first = head.toByteArray();
        byte[] last = tail.toByteArray();
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (GZIPOutputStream gzip = new GZIPOutputStream(packed)) {
            if (truncated) {
                // Whole lines on both sides of the gap, where there are line breaks near it.
                int end = IntStream.iterate(first.length - 1, i -> i >= first.length / 2, i -> i - 1)
                        .filter(i -> first[i] == '\n')
                        .findFirst()
                        .orElse(first.length);
                int start = IntStream.range(0, last.length / 2)
                                .filter(i -> last[i] == '\n')
                                .findFirst()
                                .orElse(-1)
                        + 1;
                gzip.write(first, 0, end);
                gzip.write(GAP.getBytes(UTF_8));
                gzip.write(last, start, last.length - start);
            } else {
                gzip.write(first);
                gzip.write(last);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return new KeptLog(id, at, truncated, Base64.getEncoder().encodeToString(packed.toByteArray()));
    }

    private void cutTail() {
        if (tail.size() > KeptLog.TAIL_BYTES) {
            byte[] all = tail.toByteArray();
            skip();
            tail.write(all, all.length - KeptLog.TAIL_BYTES, KeptLog.TAIL_BYTES);
        }
    }
}
