package dev.stoker.gc.lifecycle;

import static dev.stoker.gc.Manifests.apache;
import static dev.stoker.gc.Manifests.kubeflow;
import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.events.DriverOrder;
import dev.stoker.events.DriverOrder.RemoveDriver;
import dev.stoker.events.DriverOrder.RunDriver;
import dev.stoker.events.Request.Mode;
import dev.stoker.events.RequestAnswered;
import dev.stoker.events.RequestAnswered.Result;
import dev.stoker.gc.lifecycle.input.ApplicationInput;
import dev.stoker.spec.Reading;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A manifest that format version 1 stored is still the same manifest, although it is now read with adjustments. */
class UpgradeTest {
    private static final String MANIFEST = kubeflow("driver: {env: [{name: A, value: b}]}");

    private final World world = new World();

    private void storedByVersion1(String manifest, String idempotencyKey) {
        Reading now = World.read(manifest, idempotencyKey);
        Reading then = new Reading(now.statedSpec(), List.of(), now.document(), idempotencyKey, false);
        world.ask(new ApplicationInput.Submit(world.sender(null), Mode.CREATE, then, "uid"));
        world.running().forgetFingerprint();
    }

    @Test
    void sendingItAgainRestartsNothingAndTheNextAttemptIsAdjusted() {
        storedByVersion1(MANIFEST, null);

        assertThat(world.submit(MANIFEST).result()).isEqualTo(Result.UNCHANGED);
        assertThat(world.apply(MANIFEST).result()).isEqualTo(Result.UNCHANGED);
        assertThat(world.apply(MANIFEST).result()).isEqualTo(Result.UNCHANGED);
        assertThat(world.all(DriverOrder.class)).hasSize(1);

        world.command(ApplicationInput.Verb.RESTART);
        assertThat(((RunDriver) world.removed().order()).workload().driver().appended())
                .isNotNull();
    }

    @Test
    void aNewTtlRestartsNothingAndANewArgumentDoes() {
        storedByVersion1(apache("resourceRetainPolicy: Always"), null);

        assertThat(world.apply(apache("resourceRetainPolicy: Always, ttlAfterStopMillis: 9"))
                        .result())
                .isEqualTo(Result.UPDATED);
        assertThat(world.all(DriverOrder.class)).hasSize(1);

        world.apply(apache("resourceRetainPolicy: Always") + "  driverArgs: [new]");
        assertThat(world.order()).isInstanceOf(RemoveDriver.class);
    }

    @Test
    void itsIdempotencyKeyStillKnowsIt() {
        storedByVersion1(MANIFEST, "night");

        RequestAnswered repeat = world.submit(Mode.CREATE, MANIFEST, "night", null);

        assertThat(repeat.result()).isEqualTo(Result.REPEATED);
        assertThat(repeat.warnings()).isEmpty();
    }
}
