package dev.stoker.gateway.dashboard.views;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.AttemptError;
import dev.stoker.events.State;
import dev.stoker.gateway.testing.App;
import java.util.List;
import org.junit.jupiter.api.Test;

class StatusBannerTest {
    private static final AttemptError ERROR = new AttemptError("KeyError", "'day'", "job.py:3").withHint("Mend it.");

    private static StatusBanner banner(AttemptError error, String message) {
        ApplicationStatus failed =
                new App("team", "etl").failed(State.FAILED, "the tail", true).withMessage(message);
        return StatusBanner.of(
                failed.withAttempts(List.of(failed.attempts().get(0).withError(error))), true, App.EPOCH);
    }

    @Test
    void aCertainCauseStandsOutOnceAndNeedsNoTail() {
        assertThat(banner(ERROR, "Exit code 1: KeyError: 'day' (job.py:3). Mend it. No retry is left."))
                .extracting(StatusBanner::error, StatusBanner::message, StatusBanner::advice, StatusBanner::logTail)
                .containsExactly("KeyError: 'day' (job.py:3)", "Exit code 1. No retry is left.", "Mend it.", null);
    }

    @Test
    void anUncertainOneIsLeftToTheMessageAndTheTail() {
        assertThat(banner(ERROR.withUncertain(true), "Probably KeyError"))
                .extracting(StatusBanner::error, StatusBanner::message, StatusBanner::logTail)
                .containsExactly(null, "Probably KeyError", "the tail");
    }
}
