package dev.stoker.watcher.tracking;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.stoker.events.Cure;
import dev.stoker.events.DriverReport.DriverGone;
import dev.stoker.events.DriverReport.DriverObserved;
import dev.stoker.events.DriverReport.ExecutorsObserved;
import dev.stoker.events.Outcome;
import dev.stoker.events.Reason;
import dev.stoker.watcher.TestPod;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LogReadingTest {
    private static final String REFUSED =
            "io.fabric8.kubernetes.client.KubernetesClientException: Failure executing: POST at:"
                    + " https://k/api/v1/namespaces/team/pods. Message: pods \"e-exec-2\" is forbidden: exceeded quota: full. Received status: x";

    private final Scene scene = Scene.leading();
    private final TestPod driver = TestPod.driver();

    @Test
    void aSuccessIsReportedAtOnceAndAgainWhenItsLogIsKept() {
        scene.log = new CompletableFuture<>();
        scene.sees(driver.exits(0, 9));
        scene.log.complete(Optional.of("done"));
        scene.loop.pass(Duration.ofMinutes(5));

        assertThat(scene.all(DriverObserved.class))
                .extracting(report -> report.outcome().reason(), DriverObserved::keepingLog)
                .containsExactly(tuple(Reason.COMPLETED, true), tuple(Reason.COMPLETED, false));
        assertThat(scene.reads).hasSize(1);
    }

    @Test
    void aFailureTakesItsCauseFromTheWholeLogAndKeepsItWhenReportedAgain() {
        scene.log = CompletableFuture.completedFuture(
                Optional.of("Exception in thread \"main\" java.lang.OutOfMemoryError: Java heap space"));
        scene.sees(driver.exits(1, "Error", "only shutdown lines", 9));
        scene.seesGo(driver.deleted(20));

        Outcome outcome = scene.last(DriverGone.class).outcome();
        assertThat(outcome).isEqualTo(scene.last(DriverObserved.class).outcome());
        assertThat(outcome.reason()).isEqualTo(Reason.OUT_OF_MEMORY);
        assertThat(outcome.cure()).isEqualTo(Cure.DRIVER_MEMORY);
        assertThat(scene.reads).hasSize(1);
    }

    @Test
    void aDriverThatIsBeingDeletedIsReadAtOnceAndAtItsEndButNotOnceItsNameMayBeAnothers() {
        scene.sees(driver.running());
        scene.sees(driver.deleted(8));
        scene.sees(driver.exits(143, 9));
        assertThat(scene.reads).hasSize(2).allMatch(BooleanSupplier::getAsBoolean);

        scene.seesGo(driver);

        assertThat(scene.reads).hasSize(2).noneMatch(BooleanSupplier::getAsBoolean);
    }

    @Test
    void anOldEndIsReadOnlyIfGcHasNotHeardOfIt() {
        scene.loop.pass(LogKeeper.RECENT.plusMinutes(1));
        TestPod unheard = TestPod.driver("unheard");
        scene.launched(unheard);

        scene.sees(driver.exits(0, 9));
        assertThat(scene.reads).isEmpty();

        scene.sees(unheard.exits(0, 9));
        assertThat(scene.reads).hasSize(1);
    }

    @Test
    void refusedExecutorsAreReportedForAsLongAsTheLogShowsThem() {
        scene.log = CompletableFuture.completedFuture(Optional.of(REFUSED));
        scene.sees(driver.running());
        scene.loop.pass(Duration.ofMinutes(5));
        assertThat(scene.all(ExecutorsObserved.class))
                .extracting(ExecutorsObserved::waiting)
                .containsExactly("Kubernetes refuses to create its executors: exceeded quota: full");

        scene.log = CompletableFuture.completedFuture(Optional.of(""));
        scene.loop.pass(RefusalChecks.SOON);

        assertThat(scene.last(ExecutorsObserved.class).waiting()).isNull();
    }

    @Test
    void glancesArePacedAndANewDriverGoesFirst() {
        IntStream.range(0, 2000)
                .forEach(i -> scene.sees(TestPod.driver("old-" + i).running()));
        scene.loop.pass(Duration.ofMinutes(10));
        assertThat(scene.glances).hasSizeLessThanOrEqualTo(5 * 600);

        driver.running().pod().getStatus().getContainerStatuses().forEach(status -> status.getState()
                .getRunning()
                .setStartedAt(scene.loop.now().toString()));
        scene.sees(driver);
        scene.loop.pass(RefusalChecks.SOON.plusSeconds(1));

        assertThat(scene.glances).contains(driver.uid());
    }
}
