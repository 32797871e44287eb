package dev.stoker.connectors.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.service.BurstDetector;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BurstBatcherTest {
    private long now;
    private final List<Runnable> releases = new ArrayList<>();
    private final List<Integer> sent = new ArrayList<>();
    private final BurstBatcher batcher = new BurstBatcher(new BurstDetector(() -> now), releases::add);

    @Test
    void aLoneRecordLeavesAtOnce() {
        add(1);

        assertThat(sent).containsExactly(1);
        assertThat(releases).isEmpty();
    }

    @Test
    void aBurstLeavesTogetherAndNoLaterRecordOvertakesIt() {
        IntStream.range(0, 50).forEach(this::add);
        now += 60_000;
        add(50);
        assertThat(sent).hasSizeLessThan(10);
        assertThat(releases).hasSize(1);

        releases.get(0).run();
        add(51);

        assertThat(sent).isEqualTo(IntStream.range(0, 52).boxed().toList());
    }

    private void add(int number) {
        batcher.add(() -> sent.add(number));
    }
}
