package dev.stoker.gc.lifecycle;

import static dev.stoker.gc.Manifests.annotated;
import static dev.stoker.gc.Manifests.apache;
import static dev.stoker.gc.Manifests.kubeflow;
import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.events.DriverOrder.KeepDriver;
import dev.stoker.events.DriverOrder.RunDriver;
import dev.stoker.events.DriverReport.DriverCreated;
import dev.stoker.events.Reason;
import dev.stoker.events.SparkUi;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What the operators keep and make around a driver. */
class AsUnderTheOperatorsTest {
    private static final String KEEP_EXECUTORS = "executor: {deleteOnTermination: false}";

    @Test
    void executorsThatAreToBeKeptStayAlsoWhileTheyRunOn() {
        World kept = World.with(kubeflow(KEEP_EXECUTORS))
                .running()
                .executors("e", 1, 0, null)
                .ends(Reason.COMPLETED);
        World other =
                World.with(kubeflow()).running().executors("e", 1, 0, null).ends(Reason.COMPLETED);

        assertThat(kept.after(60).order()).isEqualTo(new KeepDriver(kept.id(), "app-driver", false));
        assertThat(other.after(60).order()).isEqualTo(new KeepDriver(other.id(), "app-driver", true));
    }

    @Test
    void aDriverThatTheManifestAsksToKeepStaysWithItsSidecar() {
        for (String manifest : List.of(
                apache("resourceRetainPolicy: Always"),
                annotated("stoker.dev/retain-driver: Always"),
                kubeflow(KEEP_EXECUTORS))) {
            World world = World.with(manifest).running();

            world.report(world.sight()
                    .running()
                    .ended(Reason.COMPLETED)
                    .sidecarRuns()
                    .observed());

            assertThat(world.after(60).order()).isInstanceOf(KeepDriver.class);
        }
    }

    @Test
    void theUisServiceIsOrderedOnceTheDriverRunsAndShowsOnceItIsMade() {
        World world = World.with(kubeflow()).created();
        DriverCreated first = world.sight().created();
        SparkUi ui = new SparkUi("app-ui-svc", 4040, "app-ui-svc.default.svc:4040", null, null);

        world.report(world.sight().observed());
        assertThat(world.all(RunDriver.class)).extracting(RunDriver::running).containsExactly(false);
        world.running().running();
        assertThat(world.all(RunDriver.class)).extracting(RunDriver::running).containsExactly(false, true);
        world.report(new DriverCreated(first.id(), world.now, first.podName(), first.podUid(), "spark-1", ui))
                .report(first);

        assertThat(world.status().driver().ui()).isEqualTo(ui);
    }

    @Test
    void noOtherApplicationCostsASecondOrder() {
        for (String manifest : List.of(
                apache(""),
                kubeflow("sparkUIOptions: {servicePort: 80}"),
                annotated("stoker.dev/operator-defaults: 'false'"))) {
            assertThat(World.with(manifest).running().all(RunDriver.class)).hasSize(1);
        }
    }
}
