package dev.stoker.watcher.delivery;

import static dev.stoker.watcher.TestPod.ATTEMPT;
import static dev.stoker.watcher.TestPod.START;
import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.events.AttemptError;
import dev.stoker.events.DriverReport.DriverGone;
import dev.stoker.events.DriverReport.DriverObserved;
import dev.stoker.events.DriverReport.ExecutorsObserved;
import dev.stoker.events.ExecutorCounts;
import dev.stoker.events.Launch;
import dev.stoker.events.Outcome;
import dev.stoker.events.Preemption;
import dev.stoker.events.Reason;
import dev.stoker.events.TopicRecord;
import dev.stoker.spec.Secrets;
import dev.stoker.spec.redaction.Scrubber;
import dev.stoker.watcher.FakeEventLoop;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class ScrubbingSinkTest {
    private static final String SECRET = "first-line\nsecond-line\n";
    private static final String CUT = "t-line\nsecond-line";
    private static final Launch LAUNCH = new Launch(ATTEMPT, "pod", "uid", true).withSecrets(List.of(SECRET));

    private final FakeEventLoop loop = new FakeEventLoop();
    private final CompletableFuture<Void> launchesRead = new CompletableFuture<>();
    private final List<TopicRecord> written = new ArrayList<>();
    private final ScrubbingSink reports = new ScrubbingSink(loop, () -> launchesRead, written::add, written::add);

    private static Outcome failure(String tail) {
        String message = "The driver exited with code 128 (StartError" + (tail == null ? "" : ": " + tail) + ")";
        return new Outcome(Reason.DRIVER_ERROR, 128, message, START, tail);
    }

    private static DriverGone gone(String tail) {
        return new DriverGone(ATTEMPT, START, "pod", "uid", failure(tail));
    }

    private static DriverObserved observed(String waiting, String tail) {
        return new DriverObserved(
                ATTEMPT, START, "pod", "uid", 1, null, null, false, false, true, waiting, failure(tail));
    }

    @Test
    void noTextOfAnyRecordHoldsASecret() {
        reports.onLaunch("key", LAUNCH);

        reports.report(observed("Waits for " + SECRET, CUT));
        reports.report(gone(CUT));
        reports.report(new ExecutorsObserved(ATTEMPT, START, "epoch", ExecutorCounts.NONE, "Waits for first-li…"));
        reports.preempted(new Preemption(
                ATTEMPT.namespace(),
                ATTEMPT.name(),
                ATTEMPT.uid(),
                ATTEMPT.attempt(),
                START,
                "pod",
                "uid",
                "executor",
                null,
                Reason.EVICTED,
                "Evicted",
                null,
                SECRET));

        assertThat(written).hasSize(4).allSatisfy(record -> assertThat(record.toString())
                .contains(Secrets.REDACTED)
                .doesNotContain("-li"));
    }

    @Test
    void anEndThatOvertakesItsLaunchWaitsForItAndKeepsItsOrder() {
        reports.report(observed(null, CUT));
        reports.report(gone(CUT));
        assertThat(written).isEmpty();

        reports.onLaunch("key", LAUNCH);
        launchesRead.complete(null);
        loop.pass(Duration.ZERO);
        assertThat(written).containsExactly(gone(Secrets.REDACTED));

        loop.pass(ScrubbingSink.LAUNCH_WAIT);
        assertThat(written).hasSize(1);
    }

    @Test
    void withoutALaunchTheEndIsReportedWithoutItsTail() {
        reports.report(gone(CUT));
        loop.pass(ScrubbingSink.LAUNCH_WAIT);

        assertThat(written).containsExactly(gone(null));
    }

    @Test
    void theValuesOutlastTheirLaunchForAWhile() {
        launchesRead.complete(null);
        reports.onLaunch("key", LAUNCH);
        reports.onLaunch("key", null);

        reports.report(gone(CUT));
        loop.pass(ScrubbingSink.AFTER_ERASURE);
        reports.report(gone(CUT));
        loop.pass(Duration.ZERO);

        assertThat(written).containsExactly(gone(Secrets.REDACTED), gone(null));
    }

    @Test
    void aDeposedWatcherSendsNothingThatWaited() {
        reports.report(gone(CUT));
        reports.clear();
        loop.pass(ScrubbingSink.LAUNCH_WAIT);

        assertThat(written).isEmpty();
    }

    @Test
    void aWholeLogIsReadOnlyWhereTheLaunchListsItsSecrets() {
        CompletableFuture<Optional<Scrubber>> early = reports.logScrubber(ATTEMPT);
        reports.onLaunch("key", LAUNCH);
        launchesRead.complete(null);
        loop.pass(Duration.ZERO);
        assertThat(early.join().orElseThrow().message("second-line")).isEqualTo(Secrets.REDACTED);

        reports.onLaunch("key", new Launch(ATTEMPT, "pod", "uid", true));

        assertThat(reports.logScrubber(ATTEMPT).join())
                .as("of the first release")
                .isEmpty();
    }

    @Test
    void aCauseHoldsNoSecret() {
        reports.onLaunch("key", LAUNCH);

        reports.report(new DriverGone(
                ATTEMPT,
                START,
                "pod",
                "uid",
                failure("x").withError(new AttemptError("KeyError", "first-line", null))));

        assertThat(((DriverGone) written.get(0)).outcome().error().message()).isEqualTo(Secrets.REDACTED);
    }
}
