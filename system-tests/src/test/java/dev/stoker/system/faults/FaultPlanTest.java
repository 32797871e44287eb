package dev.stoker.system.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.events.Topic;
import dev.stoker.system.faults.Injection.Family;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the long run holds, which is too late to find out at its end. */
class FaultPlanTest {
    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void theLongRunHasEveryKindAndItsNumbers(long seed) {
        FaultPlan plan = FaultPlan.whole(new Random(seed));

        assertThat(plan.rounds().stream()
                        .flatMap(round -> Stream.concat(round.heavy().stream(), round.light().stream())))
                .contains(Injection.values())
                .hasSizeGreaterThanOrEqualTo(FaultPlan.LONG_FAULTS);
        assertThat(plan.rounds().stream()
                        .mapToInt(round -> round.stories() + round.batch())
                        .sum())
                .isGreaterThanOrEqualTo(FaultPlan.LONG_APPLICATIONS);
        assertThat(plan.rounds())
                .allSatisfy(round -> assertThat(round.heavy().stream().flatMap(kind -> kind.takes().stream()))
                        .doesNotHaveDuplicates());
    }

    @Test
    void everyTopicIsDeleted() {
        assertThat(Injection.of(Family.TOPIC))
                .map(Injection::topic)
                .containsAll(
                        Stream.of(Topic.values()).map(topic -> topic.named("")).toList());
    }
}
