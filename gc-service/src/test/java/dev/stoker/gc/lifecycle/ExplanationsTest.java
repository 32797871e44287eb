package dev.stoker.gc.lifecycle;

import static dev.stoker.gc.Manifests.apache;
import static dev.stoker.gc.Manifests.kubeflow;
import static dev.stoker.gc.Manifests.watsonx;
import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.events.ApplicationEvent;
import dev.stoker.events.AttemptError;
import dev.stoker.events.Cure;
import dev.stoker.events.DriverOrder.KeepDriver;
import dev.stoker.events.DriverOrder.RemoveDriver;
import dev.stoker.events.DriverReport.ExecutorsObserved;
import dev.stoker.events.ExecutorCounts;
import dev.stoker.events.ExecutorExit;
import dev.stoker.events.Reason;
import dev.stoker.events.State;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ExplanationsTest {
    private static final AttemptError HEAP =
            new AttemptError("java.lang.OutOfMemoryError", "Java heap space", "job.py:4");

    private static World failing(String manifest, AttemptError error, Cure cure) {
        World world = World.with(manifest).running();
        return world.report(world.sight().running().because(1, error, cure).observed());
    }

    private static void loses(World world, String... executors) {
        List<ExecutorExit> exits = Stream.of(executors)
                .map(pod -> new ExecutorExit(pod, world.now, "OutOfMemory", 137, "over its limit"))
                .toList();
        world.report(
                new ExecutorsObserved(world.id(), world.now, "epoch", ExecutorCounts.NONE, null, null, exits, null));
    }

    @Test
    void theMessageAndTheEventsHaveTheCauseAfterTheExitCodeAndTheCureInTheManifestsOwnField() {
        World world = failing(kubeflow(), HEAP, Cure.DRIVER_MEMORY);

        assertThat(world.status().message())
                .isEqualTo("The driver exited with code 1: OutOfMemoryError: Java heap space (job.py:4)."
                        + " Raise spec.driver.memory, or collect less data on the driver.");
        assertThat(world.all(ApplicationEvent.class))
                .last()
                .extracting(ApplicationEvent::message)
                .isEqualTo(world.status().message());
        assertThat(world.status().attempts().get(0).error().withHint(null)).isEqualTo(HEAP);
        assertThat(failing(apache(""), HEAP, Cure.DRIVER_MEMORY).status().message())
                .contains("spark.driver.memory in spec.sparkConf");
        assertThat(failing(watsonx(""), HEAP, Cure.MAIN_CLASS).status().message())
                .contains("application_details.class");
    }

    @Test
    void aCauseIsBoundedHoldsNoSecretAndSaysWhenItIsUncertain() {
        AttemptError told = new AttemptError("KeyError", "hunter22" + "x".repeat(5000), null).withUncertain(true);

        World world = failing(kubeflow("sparkConf: {spark.db.password: hunter22}"), told, null);

        assertThat(world.status().message())
                .startsWith("The driver exited with code 1, probably because of KeyError")
                .hasSizeLessThan(600);
        assertThat(world.status().toString()).doesNotContain("hunter22");
    }

    @Test
    void executorsThatFailAgainAndAgainAreToldOfUntilThatHasStopped() {
        World world = World.with(kubeflow()).running();
        loses(world, "exec-1");
        assertThat(world.status().message()).isEqualTo("The driver is running.");

        loses(world.after(60), "exec-1", "exec-2");
        loses(world, "exec-1", "exec-2", "exec-3");
        assertThat(world.status().message())
                .isEqualTo(
                        "Executors keep failing. The last was exec-3: over its limit. Raise spec.executor.memoryOverhead.");
        assertThat(world.history()).containsOnlyOnce("ExecutorsFailing");

        assertThat(world.after(601).status().message()).isEqualTo("The driver is running.");
        assertThat(world.status().attempts().get(0).executorExits()).hasSize(3);
    }

    @Test
    void aFailureWithoutACauseStillTellsOfItsFailingExecutors() {
        World world = World.with(kubeflow()).running();
        loses(world, "exec-1", "exec-2");

        assertThat(world.ends(Reason.DRIVER_ERROR).status().message()).startsWith("it ended. Executors keep failing.");
    }

    @Test
    void aDriverThatGaveUpOnItsExecutorsHasTheirFailureAsItsCause() {
        World world = World.with(kubeflow()).running();
        loses(world, "exec-1");

        world.report(world.sight().running().because(11, null, null).observed());

        assertThat(world.status().message())
                .contains("code 11: ExecutorsFailed: over its limit. Raise spec.executor.memoryOverhead.");
    }

    @Test
    void aPodThatIsToGoStaysWhileItsLogIsReadButNotForLong() {
        World kept = World.with(apache("")).running();
        World stuck = World.with(apache("")).running();
        for (World world : List.of(kept, stuck)) {
            world.report(
                    world.sight().running().ended(Reason.COMPLETED).keepingLog().observed());
            assertThat(world.state()).isEqualTo(State.SUCCEEDED);
            assertThat(world.after(9).order()).isInstanceOf(KeepDriver.class);
        }

        assertThat(kept.ends(Reason.COMPLETED).order()).isInstanceOf(RemoveDriver.class);
        assertThat(stuck.after(1).order()).isInstanceOf(RemoveDriver.class);
    }
}
