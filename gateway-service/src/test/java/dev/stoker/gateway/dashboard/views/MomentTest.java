package dev.stoker.gateway.dashboard.views;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MomentTest {

    @ParameterizedTest
    @CsvSource({
        "0, just now, 0 s",
        "59, 59 s ago, 59 s",
        "600, 10 min ago, 10 min",
        "3661, 1 h ago, 1 h 1 min",
        "86460, 1 d ago, 1 d",
        "-90, in 1 min, 0 s"
    })
    void agesAndLengthsShowTheirLargestUnits(long seconds, String age, String length) {
        Instant now = Instant.ofEpochSecond(seconds);

        assertThat(new Moment(Instant.EPOCH, now).relative()).isEqualTo(age);
        assertThat(Moment.between(Instant.EPOCH, null, now)).isEqualTo(length);
    }
}
