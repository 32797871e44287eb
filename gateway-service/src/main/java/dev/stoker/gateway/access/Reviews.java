package dev.stoker.gateway.access;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Kubernetes' verdicts. Both calls block, and throw where Kubernetes gave none. */
public interface Reviews {

    /** Empty for a token that Kubernetes does not accept. */
    Optional<Caller> authenticate(String token);

    boolean authorize(Question question);

    /**
     * May this caller do this?
     *
     * @param namespace absent: in all of them
     * @param name absent: to any object
     */
    record Question(
            Caller caller,
            String verb,
            String group,
            String resource,
            @Nullable String subresource,
            @Nullable String namespace,
            @Nullable String name) {}
}
