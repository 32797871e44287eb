package dev.stoker.kafka;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class JitteredBackoffTest {

    @Test
    void delaysDoubleUpToTheLongestAndStartOverAfterAReset() {
        JitteredBackoff backoff = JitteredBackoff.doubling(ofMillis(100), ofMillis(500));

        assertDelays(backoff, 100, 100, 200, 400, 500, 500);
        backoff.reset();
        assertDelays(backoff, 100, 100, 200);
    }

    @Test
    void aSmallerShareGrowsMoreSlowly() {
        assertDelays(JitteredBackoff.growing(ofMillis(80), Duration.ofSeconds(5), 0.5), 80, 80, 80, 120, 180, 270);
    }

    @Test
    void jitterSpreadsDelaysAndNeverLengthensOne() {
        List<Duration> delays = Stream.generate(JitteredBackoff.fixed(Duration.ofSeconds(1))::next)
                .limit(1000)
                .toList();

        assertThat(delays)
                .allSatisfy(delay -> assertThat(delay).isBetween(ofMillis(750), Duration.ofSeconds(1)))
                .anyMatch(delay -> delay.toMillis() < 800)
                .anyMatch(delay -> delay.toMillis() > 950);
    }

    private static void assertDelays(JitteredBackoff backoff, long... millis) {
        for (long full : millis) {
            assertThat(backoff.next()).isBetween(ofMillis(full * 3 / 4), ofMillis(full));
        }
    }
}
