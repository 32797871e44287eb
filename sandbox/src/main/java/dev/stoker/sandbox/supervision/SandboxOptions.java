package dev.stoker.sandbox.supervision;

import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a sandbox is made of.
 *
 * @param kafka the user's brokers; without them one is started on {@code kafkaPort}
 * @param kubeconfig the user's cluster; without it the embedded API and a node are started
 * @param localNode whether a node is started for the user's cluster too
 * @param settings given to all four services
 */
public record SandboxOptions(
        Path data,
        int port,
        int kafkaPort,
        @Nullable String kafka,
        @Nullable Path kubeconfig,
        boolean localNode,
        boolean auth,
        Map<String, String> settings) {}
