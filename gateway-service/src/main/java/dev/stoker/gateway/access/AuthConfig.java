package dev.stoker.gateway.access;

import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** Access control of the HTTP API and the dashboard. */
@ConfigMapping(prefix = "stoker.auth")
public interface AuthConfig {

    /** Whether callers need a Kubernetes token and RBAC rights. Off, whoever reaches the gateway may do anything. */
    @WithDefault("true")
    boolean enabled();

    /** How long Kubernetes' verdict on a token or a right is remembered, and so how long a revoked one still works. */
    @WithDefault("10s")
    Duration cacheTime();

    /** The API groups whose rights on {@code sparkapplications} count. A right in any one of them is enough. */
    @WithDefault("sparkoperator.k8s.io,spark.apache.org")
    List<String> apiGroups();

    /** The audiences of which a token must have one. Absent: the API server's own. */
    Optional<List<String>> audiences();
}
