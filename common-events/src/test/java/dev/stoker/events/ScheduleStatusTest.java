package dev.stoker.events;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScheduleStatusTest {
    @ParameterizedTest
    @CsvSource({"Europe/Berlin, 13", "EST, 7", "Mars/Base, 12"})
    void itsZoneIsAnyThatGcTakesAndOtherwiseUtc(String zone, int hour) {
        ScheduleStatus status = RecordJson.mapper()
                .convertValue(
                        Map.of("schedule", "@daily", "timeZone", zone, "concurrencyPolicy", "Allow", "message", ""),
                        ScheduleStatus.class);

        assertThat(Instant.parse("2030-01-01T12:00:00Z").atZone(status.zone()).getHour())
                .isEqualTo(hour);
    }
}
