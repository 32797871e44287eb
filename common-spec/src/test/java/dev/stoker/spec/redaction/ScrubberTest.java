package dev.stoker.spec.redaction;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.spec.Secrets;
import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;

class ScrubberTest {
    private static final String KEY = "-----BEGIN KEY-----\nMIIEvQIBADANBgkqhkiG9w0B\n  Zm9vYg==\n-----END KEY-----\n";

    private final Scrubber scrubber = new Scrubber(Set.of(KEY, "pa\"ss\\word"));

    private static String marked(String text) {
        return text.replace(Secrets.REDACTED, "#");
    }

    @Test
    void aValueOfSeveralLinesIsHiddenHoweverItsLinesAreLaidOut() {
        assertThat(marked(Secrets.scrub("key: " + KEY.strip(), Set.of(KEY)))).isEqualTo("key: #");
        assertThat(marked(scrubber.message(KEY.replace("\n", "\r\n> ")))).isEqualTo("#\r\n> #\r\n>   #\r\n> #\r\n> ");
        assertThat(marked(scrubber.message(KEY.replace("\n", "\\n")))).isEqualTo("#\\n#\\n  #\\n#\\n");
    }

    @Test
    void aValueIsHiddenWhereKubernetesQuotesIt() {
        assertThat(marked(scrubber.message("Invalid value: \"pa\\\"ss\\\\word\"")))
                .isEqualTo("Invalid value: \"#\"");
    }

    @Test
    void noCutLeavesMoreThanThreeCharactersOnEitherSide() {
        String log = "1111" + KEY + "2222";
        for (int from = 0; from < log.length(); from++) {
            for (int to = from; to <= log.length(); to++) {
                String cut = log.substring(from, to);
                for (String shown : List.of(scrubber.logTail(cut), scrubber.message("…" + cut + "…"))) {
                    assertThat(marked(shown).replaceAll("[12#…\\s]", ""))
                            .as(cut)
                            .hasSizeLessThanOrEqualTo(2 * 3);
                }
            }
        }
    }

    @Test
    void aCutThroughACharacterIsACut() {
        assertThat(marked(new Scrubber(Set.of("pässword")).logTail("\uFFFDssword is wrong")))
                .isEqualTo("\uFFFD# is wrong");
    }

    @Test
    void aWholeMessageThatEndsAsAValueBeginsGivesNothingAway() {
        assertThat(Secrets.scrub("wrong password", Set.of("password123"))).isEqualTo("wrong password");
    }

    @Test
    void aStreamComesOutAsItsWholeTextWhereverTheChunksAreCut() {
        Scrubber several = new Scrubber(Set.of("pässword", "pässword-2", "aaab", "abcd", KEY));
        String text = "ü pässword-2 pässword- aaaabcd " + KEY + KEY.substring(20) + "päss";
        byte[] bytes = text.getBytes(UTF_8);
        Random cuts = new Random(1);

        assertThat(marked(several.message(text))).isEqualTo("ü # #- a# #\n#\n  #\n#\npäss");
        for (int round = 0; round < 300; round++) {
            Scrubber.Chunks chunks = several.chunks();
            ByteArrayOutputStream clean = new ByteArrayOutputStream();
            for (int from = 0; from < bytes.length; ) {
                int to = Math.min(bytes.length, from + 1 + cuts.nextInt(6));
                clean.writeBytes(chunks.next(Arrays.copyOfRange(bytes, from, to)));
                from = to;
            }
            clean.writeBytes(chunks.finish());
            assertThat(clean.toString(UTF_8)).isEqualTo(several.message(text));
        }
    }

    @Test
    void whatCannotBeginAValueIsNotHeldBack() {
        assertThat(new Scrubber(Set.of("secret")).chunks().next("progress 50% sec".getBytes(UTF_8)))
                .asString(UTF_8)
                .isEqualTo("progress 50% ");
    }
}
