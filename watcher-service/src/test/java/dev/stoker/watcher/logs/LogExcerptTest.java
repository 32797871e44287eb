package dev.stoker.watcher.logs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.events.KeptLog;
import dev.stoker.watcher.TestPod;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;

class LogExcerptTest {
    private static String kept(String log, int chunkSize) throws IOException {
        LogExcerpt excerpt = new LogExcerpt();
        byte[] bytes = log.getBytes(UTF_8);
        for (int from = 0; from < bytes.length; from += chunkSize) {
            excerpt.add(Arrays.copyOfRange(bytes, from, Math.min(bytes.length, from + chunkSize)));
        }
        KeptLog record = excerpt.toRecord(TestPod.ATTEMPT, TestPod.START);
        try (InputStream text =
                new GZIPInputStream(new ByteArrayInputStream(Base64.getDecoder().decode(record.gzip())))) {
            String whole = new String(text.readAllBytes(), UTF_8);
            assertThat(record.truncated()).isEqualTo(whole.contains(LogExcerpt.GAP));
            return whole;
        }
    }

    @Test
    void aLogUpToTheLimitIsKeptWhole() throws IOException {
        String log = "ä".repeat((KeptLog.HEAD_BYTES + KeptLog.TAIL_BYTES) / 2);

        assertThat(kept(log, 8191).equals(log)).isTrue();
    }

    @Test
    void ofALongerOneWholeLinesOfTheHeadAndTheTailAreKept() throws IOException {
        String log =
                IntStream.range(0, 500_000).mapToObj(i -> "line " + i + "\n").collect(Collectors.joining());
        for (int chunkSize : List.of(1000, 5_000_000)) {
            String text = kept(log, chunkSize);
            int gap = text.indexOf(LogExcerpt.GAP);

            assertThat(log.startsWith(text.substring(0, gap) + "\n")).isTrue();
            assertThat(log.endsWith("\n" + text.substring(gap + LogExcerpt.GAP.length())))
                    .isTrue();
            assertThat(text.length())
                    .isBetween(
                            KeptLog.HEAD_BYTES + KeptLog.TAIL_BYTES - 50, KeptLog.HEAD_BYTES + KeptLog.TAIL_BYTES + 50);
        }
    }
}
