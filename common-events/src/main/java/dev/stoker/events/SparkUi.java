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
        @Nullable String ingressUrl) {
    private static final int FIRST_UNPRIVILEGED_PORT = 1024;
    private static final int DEFAULT_PORT = 4040;

    /** A kubectl command, and the URL at which the UI is while that runs. */
    public record PortForward(String command, String url) {}

    /** The way in without an Ingress. kubectl finds the driver and its port by the Service. */
    public PortForward portForward(String namespace) {
        int local = port < FIRST_UNPRIVILEGED_PORT ? DEFAULT_PORT : port;
        return new PortForward(
                "kubectl port-forward -n " + namespace + " service/" + service + " " + local + ":" + port,
                "http://localhost:" + local);
    }
}
