package dev.stoker.system.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.State;
import dev.stoker.sandbox.Service;
import dev.stoker.system.harness.Api;
import dev.stoker.system.harness.Cluster;
import dev.stoker.system.harness.Installation;
import dev.stoker.system.harness.Manifest;
import dev.stoker.system.harness.Rights;
import dev.stoker.system.harness.ScriptedNode;
import io.fabric8.kubernetes.api.model.Pod;
import org.junit.jupiter.api.Test;

class FrozenApiIT {
    @Test
    void aDriverThatStartsWhileNoCallIsAnsweredOutlivesItsStartDeadline() throws Exception {
        Cluster.assumeReal();
        Cluster cluster = Cluster.shared();
        ScriptedNode node = cluster.node();
        String namespace = cluster.newNamespace();
        try (ApiProxy proxy = new ApiProxy(cluster.client().getConfiguration());
                Installation stoker = Installation.named("frozen")
                        .kubeconfigs(service -> service == Service.GC
                                ? Rights.shared().kubeconfig(service)
                                : proxy.kubeconfig(service.id(), Rights.shared().token(service)))
                        .start()) {
            Api api = stoker.api();
            api.submit(Manifest.kubeflow(namespace, "unseen")
                    .script("manual")
                    .annotation("stoker.dev/start-timeout-seconds", "15"));
            Pod driver = cluster.awaitDriver(namespace, "unseen", 1);
            api.await(
                    namespace,
                    "unseen",
                    status -> status.driver() != null && status.driver().node() != null);

            proxy.during(call -> ApiProxy.Treatment.HANG, () -> {
                proxy.cutConnections();
                node.start(driver);
                api.await(namespace, "unseen", status -> status.message().contains("A deadline has passed"));
                api.await(namespace, "unseen", status -> status.message().contains("waits for a look at the pod"));
            });
            proxy.cutConnections();

            api.awaitState(namespace, "unseen", State.RUNNING);
            node.exit(driver, 0);
            ApplicationStatus end = api.awaitState(namespace, "unseen", State.SUCCEEDED);
            assertThat(end.attempt()).isOne();
            assertThat(cluster.awaitDriver(namespace, "unseen", 1).getMetadata().getUid())
                    .isEqualTo(driver.getMetadata().getUid());
        }
    }
}
