package dev.stoker.system.faults;

import static dev.stoker.events.Reason.COMPLETED;
import static dev.stoker.events.Reason.DRIVER_ERROR;
import static dev.stoker.system.faults.History.Expectation.ends;
import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.events.ApplicationKey;
import dev.stoker.events.PodMarks;
import dev.stoker.events.Reason;
import dev.stoker.events.Request.Mode;
import dev.stoker.events.RequestAnswered;
import dev.stoker.events.RequestAnswered.Result;
import dev.stoker.events.State;
import dev.stoker.system.faults.History.Expectation;
import dev.stoker.system.harness.Cluster;
import dev.stoker.system.harness.Manifest;
import dev.stoker.system.kubectl.Group;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.ResourceQuota;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;

/**
 * An application in each state by each way in, and a running one of Apache's format by each. They stay as they are
 * whatever happens to Stoker, until {@link #finish} shows that each can still go on.
 */
final class Residents {
    private enum Way {
        HTTP,
        KAFKA,
        OBJECT
    }

    private record Resident(ApplicationKey key, State state, Way way, Group group) {}

    private final Cluster cluster;
    private final Client client;
    private final Witness witness;
    private final String installation;
    private final List<String> namespaces;
    private final ResourceQuota quota;
    private final List<Resident> all = new ArrayList<>();

    /** Returns once each is in its state. */
    Residents(Cluster cluster, Client client, Witness witness, String installation) {
        this.cluster = cluster;
        this.client = client;
        this.witness = witness;
        this.installation = installation;
        String open = cluster.newNamespace();
        String full = cluster.newNamespace();
        this.namespaces = List.of(open, full);
        this.quota = cluster.forbidPods(full, "full");
        for (Way way : Way.values()) {
            for (State state : State.values()) {
                add(state == State.ACCEPTED ? full : open, state, way, Group.KUBEFLOW);
            }
            add(open, State.RUNNING, way, Group.APACHE);
        }
        Pace.together(all, this::bringIntoItsState);
    }

    List<String> namespaces() {
        return namespaces;
    }

    Set<ApplicationKey> running() {
        return keys(State.RUNNING);
    }

    /** Those that wait for quota or for their pod to go. Each call that fails changes what they say that they wait for. */
    Set<ApplicationKey> waiting() {
        return keys(State.ACCEPTED, State.STOPPING);
    }

    /** The checker sees to the applications. This looks at what the objects of the running ones say. */
    void assertObjectsRun() {
        for (Resident resident : all) {
            if (resident.way == Way.OBJECT && resident.state == State.RUNNING) {
                resident.group.awaitState(
                        resident.key.namespace(),
                        resident.key.name(),
                        resident.group == Group.KUBEFLOW ? "RUNNING" : "RunningHealthy");
            }
        }
    }

    /** Applies every manifest again. An object gets a new annotation, since Kubernetes passes over an empty change. */
    void assertUnchangedWhenApplied() {
        Pace.together(all, resident -> {
            if (resident.way == Way.OBJECT) {
                patch(resident, manifest(resident).annotation("test.stoker.dev/applied", "" + UUID.randomUUID()));
            } else {
                RequestAnswered answer = witness.awaitAnswer(apply(resident, manifest(resident)));
                assertThat(answer.result()).as(answer.message()).isEqualTo(Result.UNCHANGED);
            }
        });
    }

    /** Takes each to its end, and deletes the objects. */
    void finish() {
        all.forEach(resident -> witness.expectations.put(resident.key, end(resident.state)));
        cluster.client().resource(quota).delete();
        Pace.together(all, resident -> {
            switch (resident.state) {
                case STARTING, RUNNING -> cluster.node().exit(driver(resident), 0);
                case STOPPING -> cluster.node().release(driver(resident));
                case RESTARTING -> client.act(resident.key, "restart");
                case SUSPENDED -> resume(resident);
                case ACCEPTED, SUCCEEDED, FAILED, STOPPED -> {}
            }
            witness.await(
                    resident.key,
                    status -> status.state() == end(resident.state).state());
            if (resident.way == Way.OBJECT) {
                witness.expectations.put(resident.key, end(resident.state).andIsRemoved());
                resident.group.delete(resident.key.namespace(), resident.key.name());
            }
        });
    }

    private void add(String namespace, State state, Way way, Group group) {
        String name = (state + "-" + way + "-" + group).toLowerCase(Locale.ROOT);
        all.add(new Resident(new ApplicationKey(namespace, name), state, way, group));
    }

    private Set<ApplicationKey> keys(State... states) {
        return all.stream()
                .filter(resident -> List.of(states).contains(resident.state))
                .map(Resident::key)
                .collect(Collectors.toSet());
    }

    private void bringIntoItsState(Resident resident) {
        witness.expectations.put(resident.key, rest(resident.state));
        switch (resident.way) {
            case HTTP -> client.create(manifest(resident));
            case KAFKA -> client.publish(manifest(resident), Mode.CREATE);
            case OBJECT -> resident.group.create(manifest(resident));
        }
        if (resident.state == State.STOPPING || resident.state == State.STOPPED) {
            witness.await(resident.key, status -> status.state() == State.RUNNING);
            if (resident.state == State.STOPPING) {
                cluster.node().hold(driver(resident));
            }
            witness.permitDeletion(resident.key, 1);
            client.act(resident.key, "stop");
        }
        witness.await(resident.key, status -> status.state() == resident.state);
    }

    private Manifest manifest(Resident resident) {
        String namespace = resident.key.namespace();
        Manifest manifest = resident.group == Group.KUBEFLOW
                ? Manifest.kubeflow(namespace, resident.key.name())
                : Manifest.apache(namespace, resident.key.name())
                        // Releases differ in what they derive from this.
                        .with("/spec/applicationTolerations/resourceRetainPolicy", "OnFailure");
        manifest.annotation("stoker.dev/start-timeout-seconds", "0");
        if (resident.way == Way.OBJECT) {
            manifest.annotation(PodMarks.INSTALLATION, installation);
        }
        return switch (resident.state) {
            case ACCEPTED, SUCCEEDED -> manifest.script("exit:0");
            case STARTING -> manifest.script("manual");
            case RUNNING, STOPPING, STOPPED -> manifest.script("run");
            case RESTARTING ->
                manifest.script("exit:1,exit:0")
                        .with(
                                "/spec/restartPolicy",
                                Map.of("type", "OnFailure", "onFailureRetries", 1, "onFailureRetryInterval", 86_400));
            case SUSPENDED -> manifest.script("exit:0").with("/spec/suspend", true);
            case FAILED -> manifest.script("exit:1");
        };
    }

    private static Expectation rest(State state) {
        return switch (state) {
            case ACCEPTED, STARTING, RUNNING, SUSPENDED -> ends(state);
            case STOPPING, STOPPED -> ends(state, Reason.STOPPED);
            case RESTARTING, FAILED -> ends(state, DRIVER_ERROR);
            case SUCCEEDED -> ends(state, COMPLETED);
        };
    }

    private static Expectation end(State state) {
        return switch (state) {
            case ACCEPTED, STARTING, RUNNING, SUSPENDED -> rest(State.SUCCEEDED);
            case STOPPING -> rest(State.STOPPED);
            case RESTARTING -> ends(State.SUCCEEDED, DRIVER_ERROR, COMPLETED);
            case SUCCEEDED, FAILED, STOPPED -> rest(state);
        };
    }

    private void resume(Resident resident) {
        if (resident.way == Way.OBJECT) {
            patch(resident, manifest(resident).with("/spec/suspend", false));
        } else {
            client.act(resident.key, "resume");
        }
    }

    private String apply(Resident resident, Manifest manifest) {
        return resident.way == Way.HTTP ? client.apply(manifest) : client.publish(manifest, Mode.APPLY);
    }

    private static void patch(Resident resident, Manifest manifest) {
        resident.group.patch(resident.key.namespace(), resident.key.name(), manifest.toString());
    }

    private Pod driver(Resident resident) {
        return cluster.awaitDriver(resident.key.namespace(), resident.key.name(), 1);
    }
}
