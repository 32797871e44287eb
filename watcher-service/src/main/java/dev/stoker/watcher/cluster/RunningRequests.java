package dev.stoker.watcher.cluster;

import dev.stoker.events.ResourceRequests;
import io.fabric8.kubernetes.api.model.Container;
import io.fabric8.kubernetes.api.model.PodSpec;
import io.fabric8.kubernetes.api.model.Quantity;
import io.fabric8.kubernetes.api.model.ResourceRequirements;
import java.math.BigDecimal;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a pod requests while it runs: its containers, its sidecars and its runtime's overhead. */
final class RunningRequests {
    private RunningRequests() {}

    static ResourceRequests of(PodSpec spec) {
        return new ResourceRequests(
                amount(spec, "cpu").movePointRight(3).longValue(),
                amount(spec, "memory").longValue());
    }

    private static BigDecimal amount(PodSpec spec, String resource) {
        Stream<Container> sidecars =
                spec.getInitContainers().stream().filter(each -> "Always".equals(each.getRestartPolicy()));
        BigDecimal requested = requested(spec.getResources(), resource)
                .orElseGet(() -> Stream.concat(spec.getContainers().stream(), sidecars)
                        .flatMap(container -> requested(container.getResources(), resource).stream())
                        .reduce(BigDecimal.ZERO, BigDecimal::add));
        return requested.add(amount(spec.getOverhead(), resource).orElse(BigDecimal.ZERO));
    }

    private static Optional<BigDecimal> requested(@Nullable ResourceRequirements resources, String resource) {
        return resources == null ? Optional.empty() : amount(resources.getRequests(), resource);
    }

    private static Optional<BigDecimal> amount(@Nullable Map<String, Quantity> amounts, String resource) {
        try {
            return Optional.ofNullable(amounts).map(all -> all.get(resource)).map(Quantity::getNumericalAmount);
        } catch (IllegalArgumentException | ArithmeticException malformed) {
            return Optional.empty();
        }
    }
}
