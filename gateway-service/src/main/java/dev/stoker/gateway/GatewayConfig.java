package dev.stoker.gateway;

import io.quarkus.runtime.configuration.MemorySize;
import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;

/** The HTTP API's limits. */
@ConfigMapping(prefix = "stoker.gateway")
public interface GatewayConfig {

    /** How long a write waits for gc's decision before it answers 202. */
    @WithDefault("10s")
    Duration answerTimeout();

    /** How long a request's body may take to arrive before it is refused with 408. */
    @WithDefault("30s")
    Duration bodyTimeout();

    /** What the requests in progress may hold, each counted as its body plus 8 KiB. Past it they get 429. */
    @WithDefault("16M")
    MemorySize requestMemory();

    /** How many watches and logs may be open at once. Past it they get 429. */
    @WithDefault("1000")
    int maxStreams();

    /** How often a watch sends a heartbeat, and an open stream checks its caller's token and rights again. */
    @WithDefault("15s")
    Duration heartbeat();

    /**
     * The host names by which the gateway is reached, beside {@code localhost} and IP addresses. Absent: any name with
     * access control on, and no other with it off.
     */
    Optional<Set<String>> allowedHosts();

    /** How long a removed application can still be listed, and counts in usage. More needs a longer retention of the events topic. */
    @WithDefault("30d")
    Duration historyRetention();

    /** How many removed applications are remembered at most. Past it, those that were removed first are forgotten. */
    @WithDefault("100000")
    int historyLimit();
}
