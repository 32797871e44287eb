package dev.stoker.gc.lifecycle;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.events.Reason;
import dev.stoker.events.RequestAnswered.Result;
import dev.stoker.events.State;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BackfillsTest extends ScheduleFixture {
    @Test
    void aBackfillRunsAFewTicksAtATimeAndNoneTwiceUnlessTold() {
        hourly("");
        hours(1);
        endAll(Reason.COMPLETED);

        assertThat(backfill("from=2029-12-31T20:00:00Z to=2030-01-05 parallel=3")
                        .message())
                .startsWith("The backfill has 6 ticks")
                .contains("skips the 1 that");
        assertThat(gc.drivers).hasSize(3);
        assertThat(backfill("from=2029-12-01 to=2029-12-01").result()).isEqualTo(Result.CONFLICT);
        endAll(Reason.DRIVER_ERROR);
        endAll(Reason.COMPLETED);

        assertThat(ticks()).hasSize(6).doesNotHaveDuplicates();
        assertThat(status().backfill())
                .extracting("succeeded", "failed", "skipped", "finishedAt")
                .containsExactly(2, 3, 1, gc.now);
        assertThat(status().lastRunName()).isEqualTo(gc.created().get(0));

        backfill("from=2029-12-31T20:00 to=2029-12-31T21:00 parallel=3");
        assertThat(gc.drivers).isEmpty();
        backfill("from=2029-12-31T20:00 to=2029-12-31T21:00 parallel=3 again=true");
        assertThat(gc.drivers.values())
                .extracting(order -> order.workload().arguments().get(0))
                .containsExactly("2029-12-31T20:00:00Z", "2029-12-31T21:00:00Z");
    }

    @Test
    void aBackfillFillsExactlyTheTicksThatWereMissed() {
        hourly("");
        hours(2);
        gc.outage(Duration.ofHours(3));
        hours(1);

        backfill("from=2030-01-01T01:00:00Z to=2030-01-01 parallel=9");

        assertThat(ticks())
                .containsExactlyInAnyOrder(
                        at("01:00"), at("02:00"), at("05:00"), at("06:00"), at("03:00"), at("04:00"));
    }

    @Test
    void aBackfillStopsAtAFullQueueAndARepeatRunsTheRestOnceAndInOrder() {
        gc.apply(TeamManifests.queue("default", "maxApplications: 1, maxWaiting: 2"));
        hourly("");
        String span = "from=2029-12-31T00:00 to=2029-12-31T11:00 parallel=8";

        backfill(span);
        assertThat(status().backfill().cancelled()).isTrue();
        assertThat(status().backfill().failed()).isBetween(1, 3);
        assertThat(status().runs())
                .filteredOn(run -> run.state() == State.ACCEPTED)
                .hasSize(2)
                .allMatch(run -> run.message().startsWith("Waiting in queue"));
        gc.apply(TeamManifests.queue("default", "maxApplications: 1"));
        for (int round = 0; round < 12; round++) {
            endAll(Reason.COMPLETED);
            if (round == 2) {
                backfill(span);
            }
        }

        assertThat(ticks()).hasSize(12).doesNotHaveDuplicates().isSorted();
    }

    @Test
    void aTickWhoseRunHadNoAttemptIsLeftToABackfillUnlessTheRunIsRestarted() {
        gc.apply(TeamManifests.queue("default", "maxApplications: 0"));
        hourly("failedRunHistoryLimit: 9");
        hours(4);
        List<String> runs = gc.created();
        gc.act(runs.get(1), "stop");
        gc.act(runs.get(2), "stop");
        gc.act(runs.get(2), "restart");

        backfill("from=2030-01-01T01:00 to=2030-01-01");

        assertThat(status().backfill()).extracting("started", "skipped").containsExactly(1, 3);
        assertThat(status().runs().get(0).scheduledAt()).isEqualTo(at("02:00"));
    }

    @Test
    void underForbidABackfillSharesTheOnePlaceAndYieldsToTicks() {
        hourly(FORBID);
        assertThat(backfill("from=2029-12-30 to=2029-12-30 parallel=2").message())
                .contains("Forbid", "parallel 1");
        backfill("from=2029-12-30 to=2029-12-30");
        hours(1);
        endAll(Reason.COMPLETED);
        act("cancel-backfill");
        endAll(Reason.COMPLETED);

        assertThat(ticks()).containsExactly(Instant.parse("2029-12-30T00:00:00Z"), at("01:00"));
        assertThat(status().backfill().finishedAt()).isNotNull();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            to=2029-01-01                                | from     | found none
            from=yesterday to=2029-01-01                 | from     | a date such as
            from=2031-01-01 to=2032-01-01                | from     | in the past
            from=2029-02-01 to=2029-01-01                | to       | not before from
            from=2029-01-01 to=+999999999-12-31          | to       | a date such as
            from=2029-01-01T00:10 to=2029-01-01T00:20    | to       | no tick
            from=2020-01-01 to=2029-01-01                | to       | at most 10000 ticks
            from=2029-01-01 to=2029-01-01 parallel=101   | parallel | 1 to 100
            from=2029-01-01 to=2029-01-01 again=maybe    | again    | true or false
            """)
    void aBadBackfillIsRefusedByItsParameter(String parameters, String field, String cure) {
        hourly("");

        assertThat(backfill(parameters).faults()).singleElement().satisfies(fault -> {
            assertThat(fault.field()).isEqualTo(field);
            assertThat(fault.message()).contains(cure);
        });
        assertThat(gc.created()).isEmpty();
    }
}
