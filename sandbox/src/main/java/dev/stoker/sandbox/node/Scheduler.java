package dev.stoker.sandbox.node;

import io.fabric8.kubernetes.api.model.Node;
import io.fabric8.kubernetes.api.model.Pod;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Binds pods to the one node in the order of their arrival, where the API has no scheduler. It never preempts. */
final class Scheduler {
    /** The node is not watched, so a new label or an uncordon shows at the next pass. */
    private static final Duration RECHECK = Duration.ofSeconds(2);

    private final NodeApiClient api;
    private final NodeEventLoop loop;
    private final Clock clock;
    private final Map<String, Pod> waiting = new LinkedHashMap<>();
    private final Map<String, Pod> placed = new HashMap<>();
    private final Map<String, String> told = new HashMap<>();
    private boolean passDue;
    private boolean recheckDue;

    Scheduler(NodeApiClient api, NodeEventLoop loop, Clock clock) {
        this.api = api;
        this.loop = loop;
        this.clock = clock;
    }

    void update(Pod pod) {
        String uid = pod.getMetadata().getUid();
        if (PodStatuses.isFinished(pod)) {
            remove(pod);
        } else if (pod.getSpec().getNodeName() != null) {
            waiting.remove(uid);
            placed.put(uid, pod);
        } else if (!placed.containsKey(uid) && waiting.put(uid, pod) == null) {
            requestPass();
        }
    }

    void remove(Pod pod) {
        String uid = pod.getMetadata().getUid();
        waiting.remove(uid);
        told.remove(uid);
        if (placed.remove(uid) != null) {
            requestPass();
        }
    }

    private void requestPass() {
        if (!passDue) {
            passDue = true;
            loop.run(this::pass);
        }
    }

    private void pass() {
        passDue = false;
        if (waiting.isEmpty()) {
            return;
        }
        Optional<Node> node = api.node(LocalNode.NAME);
        List<Pod> present = new ArrayList<>(placed.values());
        for (Pod pod : List.copyOf(waiting.values())) {
            String uid = pod.getMetadata().getUid();
            Optional<String> obstacle =
                    node.isEmpty() ? Optional.of("the node was deleted") : Placement.obstacle(pod, present, node.get());
            if (obstacle.isEmpty()) {
                api.bind(pod, LocalNode.NAME);
                waiting.remove(uid);
                placed.put(uid, pod);
                present.add(pod);
            } else if (!obstacle.get().equals(told.get(uid))) {
                String message = "0/1 nodes are available: " + obstacle.get() + ".";
                api.report(pod, new PodStatuses(pod, clock.instant()).unschedulable(message));
                told.put(uid, obstacle.get());
            }
        }
        if (!waiting.isEmpty() && !recheckDue) {
            recheckDue = true;
            loop.after(RECHECK, () -> {
                recheckDue = false;
                pass();
            });
        }
    }
}
