package dev.stoker.sandbox.node;

import dev.stoker.events.PodMarks;
import io.fabric8.kubernetes.api.model.Container;
import io.fabric8.kubernetes.api.model.Node;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.Quantity;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** Whether a pod fits on the node. Without a limit, a burst of submissions would start a JVM for each at once. */
final class Placement {
    private Placement() {}

    /** Why it does not fit beside the pods that are there, in the scheduler's words. */
    static Optional<String> obstacle(Pod pod, List<Pod> present, Node node) {
        if (node.getSpec() != null && Objects.equals(node.getSpec().getUnschedulable(), true)) {
            return Optional.of("1 node(s) were unschedulable");
        }
        if (!node.getMetadata()
                .getLabels()
                .entrySet()
                .containsAll(pod.getSpec().getNodeSelector().entrySet())) {
            return Optional.of("1 node(s) didn't match Pod's node affinity/selector");
        }
        List<Pod> drivers = present.stream().filter(Placement::isDriver).toList();
        for (String resource : List.of("cpu", "memory")) {
            double capacity = amount(node.getStatus().getAllocatable().getOrDefault(resource, new Quantity("0")));
            double wanted = requested(Stream.of(pod), resource);
            // Drivers that took it all would wait for their executors for ever.
            boolean crowdsOut = isDriver(pod)
                    && !drivers.isEmpty()
                    && wanted + requested(drivers.stream(), resource) > capacity / 2;
            if (crowdsOut || wanted + requested(present.stream(), resource) > capacity) {
                return Optional.of("1 Insufficient " + resource);
            }
        }
        return Optional.empty();
    }

    private static boolean isDriver(Pod pod) {
        return Objects.equals(pod.getMetadata().getLabels().get(PodMarks.ROLE), "driver");
    }

    private static double requested(Stream<Pod> pods, String resource) {
        return pods.map(PodStatuses::mainContainer)
                .map(Container::getResources)
                .filter(Objects::nonNull)
                .map(resources -> resources.getRequests().get(resource))
                .filter(Objects::nonNull)
                .mapToDouble(Placement::amount)
                .sum();
    }

    /** A malformed amount, which the embedded API lets through, fits nowhere. */
    private static double amount(Quantity quantity) {
        try {
            return quantity.getNumericalAmount().doubleValue();
        } catch (IllegalArgumentException | ArithmeticException e) {
            return Double.POSITIVE_INFINITY;
        }
    }
}
