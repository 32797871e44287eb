package dev.stoker.connectors.kubernetes;

import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.KubernetesResourceList;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.dsl.MixedOperation;
import io.soabase.recordbuilder.core.RecordBuilder;
import java.time.Duration;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The objects that an informer follows.
 *
 * @param name what messages call them
 * @param optional whether a service is ready while the cluster does not know their kind, as with a missing CRD
 * @param rightsOptional whether it is also ready while it may not list them, as under the roles of an earlier release
 * @param ownBookmarks for a kind of which the API server sends no bookmarks: how often the informer makes one itself
 */
@RecordBuilder
public record Watched<T extends HasMetadata>(
        String name,
        Function<KubernetesClient, MixedOperation<T, ? extends KubernetesResourceList<T>, ?>> kind,
        @Nullable String labelSelector,
        @Nullable String fieldSelector,
        boolean optional,
        boolean rightsOptional,
        @Nullable Duration ownBookmarks)
        implements WatchedBuilder.With<T> {

    /** All objects of a namespaced kind, such as {@code Watched.all("pods", KubernetesClient::pods)}. */
    public static <T extends HasMetadata> Watched<T> all(
            String name, Function<KubernetesClient, MixedOperation<T, ? extends KubernetesResourceList<T>, ?>> kind) {
        return new Watched<>(name, kind, null, null, false, false, null);
    }

    public Watched<T> whereInstalled() {
        return withOptional(true);
    }

    public Watched<T> whereAllowed() {
        return withRightsOptional(true);
    }
}
