package dev.stoker.cli.api;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class ClientBackoffTest {
    private final List<Long> pauses = new ArrayList<>();
    private final ClientBackoff backoff = new ClientBackoff(pause -> pauses.add(pause.toMillis()));

    @Test
    void pausesGrowToFiveSecondsDifferFromEachOtherAndEndAtTheLimit() {
        while (backoff.pauseWithin(Duration.ofMinutes(2))) {
            assertThat(pauses).hasSizeLessThan(60);
        }

        List<Long> longest = pauses.subList(6, pauses.size());
        assertThat(pauses.get(0)).isBetween(50L, 100L);
        assertThat(longest).allSatisfy(pause -> assertThat(pause).isBetween(2500L, 5000L));
        assertThat(longest.stream().distinct()).hasSizeGreaterThan(1);
        assertThat(pauses.stream().mapToLong(Long::longValue).sum()).isBetween(115_000L, 120_000L);
    }

    @Test
    void jitterNeverShortensTheWaitThatTheServerAskedFor() {
        backoff.pauseWithin(Duration.ofMinutes(1), Duration.ofSeconds(7));

        assertThat(pauses).containsExactly(7000L);
    }
}
