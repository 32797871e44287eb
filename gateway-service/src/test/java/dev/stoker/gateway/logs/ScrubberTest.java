package dev.stoker.gateway.logs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;

class ScrubberTest {

    private static String scrub(Set<String> values, String text, Random cuts) {
        Scrubber scrubber = new Scrubber(values, "#");
        byte[] bytes = text.getBytes(UTF_8);
        ByteArrayOutputStream clean = new ByteArrayOutputStream();
        for (int from = 0; from < bytes.length; ) {
            int to = Math.min(bytes.length, from + 1 + cuts.nextInt(6));
            clean.writeBytes(scrubber.next(Arrays.copyOfRange(bytes, from, to)));
            from = to;
        }
        clean.writeBytes(scrubber.finish());
        return clean.toString(UTF_8);
    }

    @Test
    void theResultIsTheSameWhereverTheChunksAreCut() {
        Random cuts = new Random(1);
        for (int round = 0; round < 300; round++) {
            assertThat(scrub(Set.of("pässword", "pässword-2", "aab"), "ü pässword-2 pässword- aaab päss", cuts))
                    .isEqualTo("ü # #- a# päss");
        }
    }

    @Test
    void aLineOfAKeyIsHiddenWithoutTheRest() {
        assertThat(scrub(Set.of("{\nMIIEvQIBADANBgkqhkiG9w0B\n}"), "MIIEvQIBADANBgkqhkiG9w0B\n}\n", new Random(1)))
                .isEqualTo("#\n}\n");
    }

    @Test
    void whatCannotBeginASecretIsNotHeldBack() {
        assertThat(new Scrubber(Set.of("secret"), "#").next("progress 50% sec".getBytes(UTF_8)))
                .asString(UTF_8)
                .isEqualTo("progress 50% ");
    }
}
