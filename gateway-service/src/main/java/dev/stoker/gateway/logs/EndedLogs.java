package dev.stoker.gateway.logs;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.stoker.events.KeptLog;
import dev.stoker.gateway.http.StreamingResponse;
import dev.stoker.gateway.problem.ProblemException;
import dev.stoker.gateway.readmodel.KeptLogs;
import jakarta.inject.Singleton;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.Base64;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/** Serves the log of an attempt whose pod cannot: the one that was kept, or else the last lines in its status. */
@Singleton
class EndedLogs {
    static final String SOURCE_HEADER = "Stoker-Log-Source";

    /** More than the watcher ever writes. */
    private static final int MAX_TEXT_BYTES = 2 * (KeptLog.HEAD_BYTES + KeptLog.TAIL_BYTES);

    /** What all readers together may have yet to take. */
    private static final int MAX_UNSENT_BYTES = 64 * 1024 * 1024;

    private final KeptLogs kept;
    private final Semaphore unsent = new Semaphore(MAX_UNSENT_BYTES);

    EndedLogs(KeptLogs kept) {
        this.kept = kept;
    }

    /**
     * Returns whether there was any. It blocks.
     *
     * @param tail how many of the last lines; absent: all
     */
    boolean send(AttemptView attempt, @Nullable Integer tail, StreamingResponse stream) {
        byte[] whole = text(attempt).orElse(null);
        if (whole == null) {
            return false;
        }
        byte[] text = tail == null ? whole : lastLines(whole, tail);
        int size = text.length;
        if (!unsent.tryAcquire(size)) {
            throw new ProblemException(429, "Too many kept logs are being read from this gateway. Try again shortly.");
        }
        stream.onClose(() -> unsent.release(size));
        stream.header(SOURCE_HEADER, "kept");
        stream.write(text).thenRun(stream::end);
        return true;
    }

    private Optional<byte[]> text(AttemptView attempt) {
        boolean tailMustDo = !kept.isAvailable() && attempt.logTail().isPresent();
        return (tailMustDo ? Optional.<KeptLog>empty() : kept.find(attempt.id()))
                .flatMap(EndedLogs::inflate)
                .or(() -> attempt.logTail().map(lines -> lines.getBytes(UTF_8)));
    }

    private static Optional<byte[]> inflate(KeptLog log) {
        try (InputStream text =
                new GZIPInputStream(new ByteArrayInputStream(Base64.getDecoder().decode(log.gzip())))) {
            return Optional.of(text.readNBytes(MAX_TEXT_BYTES));
        } catch (IOException | IllegalArgumentException damaged) {
            return Optional.empty();
        }
    }

    private static byte[] lastLines(byte[] text, int lines) {
        int start = text.length;
        for (int left = lines; left > 0 && start > 0; left--) {
            do {
                start--;
            } while (start > 0 && text[start - 1] != '\n');
        }
        return Arrays.copyOfRange(text, start, text.length);
    }
}
