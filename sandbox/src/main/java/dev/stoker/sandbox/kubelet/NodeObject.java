package dev.stoker.sandbox.kubelet;

import dev.stoker.sandbox.process.Ports;
import io.fabric8.kubernetes.api.model.NodeBuilder;
import io.fabric8.kubernetes.api.model.NodeStatus;
import io.fabric8.kubernetes.api.model.NodeStatusBuilder;
import io.fabric8.kubernetes.api.model.Quantity;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.dsl.base.PatchContext;
import io.fabric8.kubernetes.client.dsl.base.PatchType;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Map;

/** The Node object of a node on this machine. */
public final class NodeObject {
    private static final PatchContext MERGE = PatchContext.of(PatchType.JSON_MERGE);

    private NodeObject() {}

    /** Creates it or takes it over, ready and schedulable. The capacity needs {@code cpu}, {@code memory} and {@code pods}. */
    public static void register(KubernetesClient client, String name, int kubeletPort, Map<String, Quantity> capacity) {
        if (client.nodes().withName(name).get() == null) {
            client.resource(new NodeBuilder()
                            .withNewMetadata()
                            .withName(name)
                            .withLabels(Map.of("kubernetes.io/hostname", name, "kubernetes.io/os", "linux"))
                            .endMetadata()
                            .build())
                    .create();
        }
        String status = client.getKubernetesSerialization().asJson(Map.of("status", status(kubeletPort, capacity)));
        client.nodes().withName(name).subresource("status").patch(MERGE, status);
        setSchedulable(client, name, true);
        heartbeat(client, name, Instant.now());
    }

    public static void setSchedulable(KubernetesClient client, String name, boolean schedulable) {
        client.nodes().withName(name).patch(MERGE, "{\"spec\":{\"unschedulable\":" + !schedulable + "}}");
    }

    /** Says that it is ready. A cluster with a node controller evicts the pods of a node that stays silent. */
    public static void heartbeat(KubernetesClient client, String name, Instant now) {
        String patch = """
                {"status":{"conditions":[{"type":"Ready","status":"True","reason":"KubeletReady","lastHeartbeatTime":"%s"}]}}
                """.formatted(now.truncatedTo(ChronoUnit.SECONDS));
        client.nodes().withName(name).subresource("status").patch(PatchContext.of(PatchType.STRATEGIC_MERGE), patch);
    }

    private static NodeStatus status(int kubeletPort, Map<String, Quantity> capacity) {
        return new NodeStatusBuilder()
                .withCapacity(capacity)
                .withAllocatable(capacity)
                .addNewAddress(Ports.LOOPBACK, "InternalIP")
                .withNewDaemonEndpoints()
                .withNewKubeletEndpoint(kubeletPort)
                .endDaemonEndpoints()
                .build();
    }
}
