package dev.stoker.system.harness;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.State;
import io.fabric8.kubernetes.api.model.Pod;
import org.junit.jupiter.api.AfterEach;

/**
 * A test on the shared installation, in a namespace of its own. Afterwards its applications are deleted, and it fails
 * if a service has logged an error.
 */
public abstract class SystemTest {
    protected final Installation stoker = Installation.shared();
    protected final Api api = stoker.api();
    protected final Cluster cluster = Cluster.shared();
    protected final ScriptedNode node = cluster.node();
    protected final StandIns standIns = new StandIns(cluster.client());
    protected final String namespace = cluster.newNamespace();

    protected final Manifest kubeflow(String name) {
        return Manifest.kubeflow(namespace, name);
    }

    protected final Manifest apache(String name) {
        return Manifest.apache(namespace, name);
    }

    protected final ApplicationStatus awaitState(String name, State state) {
        return api.awaitState(namespace, name, state);
    }

    protected final ApplicationStatus awaitMessage(String name, String words) {
        return api.await(namespace, name, status -> status.message().contains(words));
    }

    protected final Pod awaitDriver(String name, int attempt) {
        return cluster.awaitDriver(namespace, name, attempt);
    }

    /** Waits until the namespace holds none of a driver's objects. */
    protected final void awaitNothingLeft() {
        Waits.await("clean-up")
                .untilAsserted(() -> assertThat(cluster.objects(namespace)).isEmpty());
    }

    @AfterEach
    final void cleanUpAndReadTheLogs() {
        api.get(Api.APPLICATIONS + "?limit=1000&namespace=" + namespace)
                .json()
                .path("items")
                .forEach(item -> api.with("Prefer", "respond-async")
                        .delete(namespace, item.get("name").asText()));
        assertThat(stoker.newErrors()).as("errors in the services' logs").isEmpty();
    }
}
