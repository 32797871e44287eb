package dev.stoker.system.path;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.events.Reason;
import dev.stoker.events.State;
import dev.stoker.system.harness.Api;
import dev.stoker.system.harness.Scenario;
import dev.stoker.system.harness.SystemTest;

/** One application through all four services. When this fails, the other system tests say little. */
class WholePathIT extends SystemTest {
    @Scenario
    void anApplicationRunsToItsEndAndLeavesNothingWhenDeleted() {
        api.submit(kubeflow("short").script("exit:0:300"));

        assertThat(awaitState("short", State.SUCCEEDED).attempts())
                .singleElement()
                .satisfies(attempt -> {
                    assertThat(attempt.reason()).isEqualTo(Reason.COMPLETED);
                    assertThat(attempt.node()).isEqualTo(node.name());
                });
        assertThat(api.get(Api.path(namespace, "short") + "/logs").body()).contains("Started short-driver");

        api.delete(namespace, "short").expect(200, 202);
        api.awaitGone(namespace, "short");
        awaitNothingLeft();
    }

    @Scenario
    void aRunningApplicationCountsItsExecutorsAndStops() {
        api.submit(apache("long"));
        awaitState("long", State.RUNNING);
        standIns.executor(awaitDriver("long", 1), 1, "run");
        api.await(namespace, "long", status -> status.executors().running() == 1);

        api.act(namespace, "long", "stop").expect(200, 202);

        assertThat(awaitState("long", State.STOPPED).reason()).isEqualTo(Reason.STOPPED);
        awaitNothingLeft();
    }
}
