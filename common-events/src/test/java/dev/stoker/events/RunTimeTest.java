package dev.stoker.events;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.events.ApplicationStatus.Attempt;
import dev.stoker.spec.Format;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class RunTimeTest {

    @Test
    void theTimeBetweenAttemptsDoesNotCount() {
        assertThat(ran(10, attempt(1, 10, 40), attempt(2, 900, null))).isEqualTo("130 s");
    }

    @Test
    void itStandsStillWhileNoDriverRuns() {
        assertThat(ran(10, attempt(1, 10, 40), attempt(2, null, null))).isEqualTo("30 s");
    }

    @Test
    void aRestartBeginsItAnew() {
        assertThat(ran(500, attempt(1, 10, 40), attempt(2, 500, 505))).isEqualTo("5 s");
        assertThat(ran(null, attempt(1, 10, 40), attempt(2, null, null))).isNull();
    }

    @Test
    void itSaysWhenAttemptsAreMissing() {
        assertThat(ran(10, attempt(7, 500, 505), attempt(8, 600, 601))).isEqualTo("over 6 s");
    }

    private static String ran(Integer started, Attempt... attempts) {
        ApplicationStatus status = new ApplicationStatus(
                "ads",
                "etl",
                "u",
                1,
                Format.KUBEFLOW,
                State.RUNNING,
                null,
                "",
                attempts.length,
                List.of(attempts),
                null,
                ExecutorCounts.NONE,
                List.of(),
                Map.of(),
                at(0),
                at(started),
                null,
                null,
                null,
                at(0),
                false,
                null);
        return RunTime.of(status, at(1000))
                .map(time -> time.describe(duration -> duration.toSeconds() + " s"))
                .orElse(null);
    }

    private static Attempt attempt(int number, Integer started, Integer finished) {
        return new Attempt(
                number,
                null,
                null,
                null,
                null,
                at(started == null ? 999 : started - 1),
                at(started),
                at(finished),
                null);
    }

    private static Instant at(Integer second) {
        return second == null ? null : Instant.ofEpochSecond(second);
    }
}
