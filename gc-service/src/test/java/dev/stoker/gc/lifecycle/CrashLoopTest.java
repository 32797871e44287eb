package dev.stoker.gc.lifecycle;

import static dev.stoker.gc.Manifests.kubeflow;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.events.ApplicationStatus.Attempt;
import dev.stoker.events.ArchivedAttempt;
import dev.stoker.events.Reason;
import dev.stoker.events.RecordJson;
import dev.stoker.gc.lifecycle.attempts.AttemptArchive;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class CrashLoopTest {
    @Test
    void anAttemptDoesNotRepeatTheLogsOfThoseBefore() {
        World world = World.with(kubeflow("restartPolicy: {type: Always}"));
        List<Integer> tails = new ArrayList<>();
        for (int attempt = 1; attempt <= 40; attempt++) {
            crash(world, attempt);
            tails.add(new String(RecordJson.write(world.application()), UTF_8).split("log of", -1).length - 1);
        }

        assertThat(tails).containsOnly(1);
        assertThat(world.status().attempts()).hasSize(AttemptArchive.SHOWN);
        assertThat(RecordJson.write(world.status())).hasSizeLessThan(14_000);
    }

    @Test
    void whatTheStatusAbridgesIsPublishedWholeOnce() {
        World world = World.with(kubeflow("restartPolicy: {type: Always}"));
        for (int attempt = 1; attempt <= 4; attempt++) {
            crash(world, attempt);
        }

        assertThat(world.all(ArchivedAttempt.class))
                .extracting(ArchivedAttempt::attempt)
                .allSatisfy(attempt -> {
                    assertThat(attempt.logTail()).startsWith("log of " + attempt.number());
                    assertThat(attempt.message()).hasSize(1500);
                })
                .extracting(Attempt::number)
                .containsExactly(1, 2, 3);
    }

    private static void crash(World world, int attempt) {
        String tail = "log of " + attempt + "x".repeat(4000);
        world.running()
                .report(world.sight()
                        .running()
                        .ended(Reason.DRIVER_ERROR, "m".repeat(1500), tail)
                        .observed())
                .removed()
                .after(600);
    }
}
