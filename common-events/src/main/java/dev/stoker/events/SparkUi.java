package dev.stoker.events;

import org.jspecify.annotations.Nullable;

/**
 * Where a driver's Spark UI is served.
 *
 * @param address the Service's {@code host:port} inside the cluster
 * @param ingressUrl the address outside, where there is an Ingress
 */
public record SparkUi(
        String service,
        int port,
        String address,
        @Nullable String ingress,
        @Nullable String ingressUrl) {}
