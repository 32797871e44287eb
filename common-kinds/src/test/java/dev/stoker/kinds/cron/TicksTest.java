package dev.stoker.kinds.cron;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TicksTest {
    /** A Tuesday. */
    private static final Instant START = Instant.parse("2030-01-01T00:00:00Z");

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            */20 * * * *          | 01-01T00:20 01-01T00:40 01-01T01:00
            45/10 1 ? * ?         | 01-01T01:45 01-01T01:55 01-02T01:45
            0 9-17/8 * * mon-FRI  | 01-01T09:00 01-01T17:00 01-02T09:00
            0 0 1,31 Feb,mar *    | 02-01T00:00 03-01T00:00 03-31T00:00
            0 0 3 * 0             | 01-03T00:00 01-06T00:00 01-13T00:00
            0 0 */2 * sat         | 01-03T00:00 01-05T00:00 01-07T00:00
            0 0 */1 * sat         | 01-05T00:00 01-12T00:00 01-19T00:00
            @weekly               | 01-06T00:00 01-13T00:00 01-20T00:00
            @monthly              | 02-01T00:00 03-01T00:00 04-01T00:00
            @every 1h30m          | 01-01T01:30 01-01T03:00 01-01T04:30
            @every 0.5h500ms      | 01-01T00:30 01-01T01:00 01-01T01:30
            """)
    void kubeflowsDialectIsRead(String expression, String expected) {
        assertThat(from(START, Ticks.parse(expression, ZoneOffset.UTC)).limit(3))
                .isEqualTo(times(expected));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            0 0 0 * * *   | none for seconds
            0 0 * *       | five fields
            60 * * * *    | for the minute, expected 0 to 59
            0 0 * * 7     | Sunday is 0
            0 0 L * *     | L, W and # are not supported
            0 22-2 * * *  | a list of two such as 22-23,0-2
            */0 * * * *   | a step from 1 to 59
            0 0 30 2 *    | a day that its month has
            @reboot       | expected @yearly
            @every 1d     | 24h for a day
            @every 10ms   | from 1s
            """)
    void aBadExpressionIsRefusedWithItsCure(String expression, String cure) {
        assertThatThrownBy(() -> Ticks.parse(expression, ZoneOffset.UTC))
                .isInstanceOf(InvalidScheduleException.class)
                .hasMessageContaining(cure);
    }

    /** Berlin's clocks change at 01:00 UTC on 31 March and 27 October. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            30 2 * * *     | 03-30T00:00 | 03-30T01:30 03-31T01:00 04-01T00:30
            30 2 * * *     | 10-26T00:00 | 10-26T00:30 10-27T00:30 10-28T01:30
            0,30 2,3 * * * | 03-31T00:00 | 03-31T01:00 03-31T01:30 04-01T00:00
            30 * * * *     | 03-31T00:00 | 03-31T00:30 03-31T01:30 03-31T02:30
            0 * * * *      | 10-26T23:30 | 10-27T00:00 10-27T01:00 10-27T02:00
            """)
    void whereTheClocksChangeAFixedTimeComesOnceAndAnHourlyOneEveryHour(
            String expression, String start, String expected) {
        Ticks ticks = Ticks.parse(expression, ZoneId.of("Europe/Berlin"));

        assertThat(from(times(start).get(0), ticks).limit(3)).isEqualTo(times(expected));
    }

    @Test
    void inEveryZoneADailyJobRunsOnceADayAtAnyTimeOfTheNight() {
        List<LocalDate> days =
                LocalDate.of(2030, 1, 1).datesUntil(LocalDate.of(2031, 1, 1)).toList();
        for (String name : ZoneId.getAvailableZoneIds()) {
            ZoneId zone = ZoneId.of(name);
            Instant before = days.get(0).atStartOfDay(zone).toInstant().minusSeconds(1);
            for (String time : List.of("0 0", "30 1", "15 2", "0 3")) {
                assertThat(from(before, Ticks.parse(time + " * * *", zone))
                                .limit(days.size())
                                .map(tick -> LocalDate.ofInstant(tick, zone))
                                .toList())
                        .as("%s in %s", time, name)
                        .isEqualTo(days);
            }
        }
    }

    @Test
    void theLeapDayIsFoundAcrossACenturyWithoutOne() {
        assertThat(Ticks.parse("0 0 29 2 *", ZoneOffset.UTC).after(Instant.parse("2096-03-01T00:00:00Z")))
                .isEqualTo("2104-02-29T00:00:00Z");
    }

    @Test
    void aVeryLongOutageIsCountedUpToALimitAndStillFindsTheLatestTick() {
        Instant now = START.plus(Duration.ofDays(36_500)).plusSeconds(30);

        assertThat(Ticks.parse("* * * * *", ZoneOffset.UTC).elapsed(START, now))
                .isEqualTo(new Ticks.Elapsed(now.minusSeconds(30), Ticks.MOST_COUNTED));
    }

    private static Stream<Instant> from(Instant start, Ticks ticks) {
        return Stream.iterate(ticks.after(start), ticks::after);
    }

    private static List<Instant> times(String words) {
        return Stream.of(words.split(" "))
                .map(time -> Instant.parse("2030-" + time + ":00Z"))
                .toList();
    }
}
