package dev.stoker.system.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.events.State;
import dev.stoker.system.harness.Cluster;
import dev.stoker.system.harness.ScriptedNode;
import io.fabric8.kubernetes.api.model.Pod;
import org.junit.jupiter.api.Test;

/** A preemption by the real scheduler, as the pages show it. */
class PreemptionPagesIT extends BrowserTest {
    @Test
    void theOpenPageNamesThePreemptorAndLeadsToTheVictim() {
        Cluster.assumeReal();
        cluster.addPriorityClass("routine", 100);
        cluster.addPriorityClass("rush", 1000);
        try (ScriptedNode small = ScriptedNode.dedicated(cluster, "small-" + namespace, 1)) {
            api.submit(kubeflow("routine").retries(1).onNode(small).with("/spec/driver/priorityClassName", "routine"));
            awaitState("routine", State.RUNNING);
            Pod victim = awaitDriver("routine", 1);
            // A real driver takes a moment to end, in which the scheduler's Event with the preemptor arrives.
            small.hold(victim);
            String row = "tr[data-key='" + victim.getMetadata().getUid() + "']";
            open("/ui/preemptions");
            browser.awaitText("#connection", "Live");

            api.submit(kubeflow("rush").onNode(small).with("/spec/driver/priorityClassName", "rush"));

            browser.awaitText(row + " [data-label=By]", namespace + "/rush-driver");
            assertThat(browser.find(row).getText()).contains("Preempted", "routine-driver", small.name());
            browser.photograph("preempted-list");
            small.release(victim);
            browser.find(row + " .row-link").click();
            browser.awaitText("#diagnosis", "Insufficient cpu");
            browser.awaitText("#events", "preempted by " + namespace + "/rush-driver");
            browser.photograph("preempted-application");
            assertThat(browser.complaints()).isEmpty();
        }
    }
}
