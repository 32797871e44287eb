package dev.stoker.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class BurstDetectorTest {
    private long now;
    private final BurstDetector bursts = new BurstDetector(() -> now);

    @Test
    void applicationsThatComeOneByOneAreNoRush() {
        for (int application = 0; application < 100; application++) {
            assertThat(count(5, 1)).containsOnly(false);
            now += 200;
        }
    }

    @Test
    void aBurstIsARushUntilHalfASecondAfterItsEnd() {
        assertThat(count(10_000, 2).subList(20, 10_000)).containsOnly(true);
        now += 500;
        assertThat(bursts.count()).isFalse();
    }

    @Test
    void aClockThatIsSetBackMakesNoRush() {
        now -= 3_600_000;
        assertThat(bursts.count()).isFalse();
    }

    private List<Boolean> count(int records, long millisApart) {
        List<Boolean> answers = new ArrayList<>();
        for (int i = 0; i < records; i++) {
            now += millisApart;
            answers.add(bursts.count());
        }
        return answers;
    }
}
