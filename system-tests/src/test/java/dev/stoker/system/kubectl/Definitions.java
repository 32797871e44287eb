package dev.stoker.system.kubectl;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.sandbox.Artifacts;
import dev.stoker.sandbox.Service;
import dev.stoker.system.harness.Cluster;
import dev.stoker.system.harness.Rights;
import dev.stoker.system.harness.Waits;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.ConfigMapBuilder;
import io.fabric8.kubernetes.api.model.OwnerReference;
import io.fabric8.kubernetes.api.model.apiextensions.v1.CustomResourceDefinition;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Installs the two CRDs on a real cluster. */
public final class Definitions {
    private Definitions() {}

    public static void installOwn() {
        if (Cluster.isReal()) {
            install(Artifacts.locate().crds());
        }
    }

    /**
     * Returns once admission and the garbage collector know both kinds as owners, which each learns up to 30 s after a CRD
     * is installed.
     */
    static void awaitOwnership() {
        if (!Cluster.isReal()) {
            return;
        }
        String namespace = Cluster.shared().newNamespace();
        try (KubernetesClient submitter = Cluster.connect(Rights.shared().kubeconfig(Service.SUBMITTER))) {
            for (Group group : Group.values()) {
                OwnerReference absent = new OwnerReference(
                        group.group + "/" + group.version, true, true, "SparkApplication", "absent", "absent");
                ConfigMap probe = new ConfigMapBuilder()
                        .withNewMetadata()
                        .withNamespace(namespace)
                        .withName("probe")
                        .withOwnerReferences(absent)
                        .endMetadata()
                        .build();
                Waits.await("admission to take an owner of " + group.group)
                        .ignoreException(KubernetesClientException.class)
                        .until(() -> submitter.resource(probe).create() != null);
                Waits.await("the collector to know " + group.group)
                        .until(() -> client().resource(probe).get() == null);
            }
        }
    }

    /** Puts the folder's CRDs in the place of those that are there, and returns once both server and kubectl go by them. */
    static void install(Path folder) {
        for (Group group : Group.values()) {
            CustomResourceDefinition installed = client().apiextensions()
                    .v1()
                    .customResourceDefinitions()
                    .load(folder.resolve(group.name().toLowerCase(Locale.ROOT) + ".yaml")
                            .toFile())
                    .createOr(existing -> existing.update());
            Waits.await("the CRD of " + group.group)
                    .ignoreException(KubernetesClientException.class)
                    .until(() -> group.objects("default").list() != null);
            // kubectl validates by the OpenAPI document, which follows a CRD seconds later.
            Optional<Set<String>> wanted = Optional.of(statusFields(installed, group));
            Waits.await("the published schema of " + group.group)
                    .pollInterval(Duration.ofMillis(500))
                    .until(() -> publishedStatusFields(group), wanted::equals);
        }
    }

    /** They tell Stoker's schema, which lists none, from an operator's. */
    private static Set<String> statusFields(CustomResourceDefinition definition, Group group) {
        return definition.getSpec().getVersions().stream()
                .filter(version -> version.getName().equals(group.version))
                .findFirst()
                .orElseThrow()
                .getSchema()
                .getOpenAPIV3Schema()
                .getProperties()
                .get("status")
                .getProperties()
                .keySet();
    }

    private static Optional<Set<String>> publishedStatusFields(Group group) {
        return client().getKubernetesSerialization()
                .unmarshal(client().raw("/openapi/v2"), JsonNode.class)
                .path("definitions")
                .valueStream()
                .filter(schema -> describes(schema.at("/x-kubernetes-group-version-kind/0"), group))
                .findFirst()
                .map(schema -> schema.at("/properties/status/properties")
                        .propertyStream()
                        .map(Map.Entry::getKey)
                        .collect(Collectors.toSet()));
    }

    private static boolean describes(JsonNode kind, Group group) {
        return kind.path("group").asText().equals(group.group)
                && kind.path("version").asText().equals(group.version)
                && kind.path("kind").asText().equals("SparkApplication");
    }

    private static KubernetesClient client() {
        return Cluster.shared().client();
    }
}
