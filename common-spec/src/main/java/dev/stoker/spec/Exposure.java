package dev.stoker.spec;

import com.fasterxml.jackson.databind.JsonNode;
import org.jspecify.annotations.Nullable;

/**
 * A Service in front of the driver, and at most one Ingress or Gateway API route in front of that.
 *
 * <p>Both are partial Kubernetes objects with {@code metadata} and {@code spec}. The submitter fills in what they
 * leave out: names, the selector, the UI's port, and a rule that sends {@code /} to the Service's first port.
 *
 * @param sparkUi whether this is the Spark UI's exposure, which every driver has with or without an entry
 * @param route carries its {@code kind}: Ingress, HTTPRoute or GRPCRoute. The UI's Ingress is made only where there
 *     is a URL for it, from {@code url} or the server's pattern
 * @param url host and path for an Ingress that has no rules, with the application's name already filled in
 */
public record Exposure(
        boolean sparkUi,
        JsonNode service,
        @Nullable JsonNode route,
        @Nullable String url) {
    public Exposure {
        service = service.deepCopy();
        route = ImmutableCopies.copy(route);
    }

    @Override
    public JsonNode service() {
        return service.deepCopy();
    }

    @Override
    public @Nullable JsonNode route() {
        return ImmutableCopies.copy(route);
    }
}
