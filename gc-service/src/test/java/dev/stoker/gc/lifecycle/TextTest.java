package dev.stoker.gc.lifecycle;

import static dev.stoker.gc.Manifests.kubeflow;
import static dev.stoker.spec.Secrets.REDACTED;
import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.events.Reason;
import org.junit.jupiter.api.Test;

class TextTest {
    @Test
    void aTailThatAnEarlierWatcherCutInsideASecretOfSeveralLinesIsScrubbed() {
        World world = World.with(kubeflow("sparkConf: {spark.private.key: \"first-line\\nsecond-line\\n\"}"));

        world.report(world.sight()
                .ended(Reason.DRIVER_ERROR, "Saw first-li…", "st-line\n  second-line")
                .observed());

        assertThat(world.status().attempts().get(0).logTail()).isEqualTo(REDACTED + "\n  " + REDACTED);
        assertThat(world.status().message()).contains("Saw " + REDACTED + "…");
    }
}
