package dev.stoker.sandbox.node;

import static org.assertj.core.api.Assertions.assertThat;

import io.fabric8.kubernetes.api.model.Node;
import io.fabric8.kubernetes.api.model.NodeBuilder;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.PodBuilder;
import io.fabric8.kubernetes.api.model.Quantity;
import java.util.List;
import org.junit.jupiter.api.Test;

class PlacementTest {
    private static final Node NODE = new NodeBuilder()
            .withNewMetadata()
            .endMetadata()
            .withNewStatus()
            .addToAllocatable("cpu", new Quantity("8"))
            .addToAllocatable("memory", new Quantity("8Gi"))
            .endStatus()
            .build();

    @Test
    void driversLeaveHalfOfTheNodeToExecutors() {
        List<Pod> present = List.of(pod("driver", "3Gi"));
        assertThat(Placement.obstacle(pod("driver", "1Gi"), present, NODE)).isEmpty();
        assertThat(Placement.obstacle(pod("driver", "2Gi"), present, NODE)).contains("1 Insufficient memory");
        assertThat(Placement.obstacle(pod("executor", "5Gi"), present, NODE)).isEmpty();
        assertThat(Placement.obstacle(pod("executor", "6Gi"), present, NODE)).isPresent();
    }

    @Test
    void aDriverAloneMayTakeAllButNoMore() {
        assertThat(Placement.obstacle(pod("driver", "8Gi"), List.of(), NODE)).isEmpty();
        assertThat(Placement.obstacle(pod("driver", "9Gi"), List.of(), NODE)).isPresent();
        assertThat(Placement.obstacle(pod("driver", "plenty"), List.of(), NODE)).isPresent();
    }

    private static Pod pod(String role, String memory) {
        return new PodBuilder()
                .withNewMetadata()
                .addToLabels("spark-role", role)
                .endMetadata()
                .withNewSpec()
                .addNewContainer()
                .withNewResources()
                .addToRequests("memory", new Quantity(memory, ""))
                .endResources()
                .endContainer()
                .endSpec()
                .build();
    }
}
