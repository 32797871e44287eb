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
import io.fabric8.kubernetes.api.model.apiextensions.v1.CustomResourceDefinitionSpec;
import io.fabric8.kubernetes.api.model.apiextensions.v1.CustomResourceDefinitionVersion;
import io.fabric8.kubernetes.api.model.apiextensions.v1.JSONSchemaProps;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Installs CRDs on a real cluster. */
public final class Definitions {
    private Definitions() {}

    public static void installOwn() {
        if (Cluster.isReal()) {
            install(in(Artifacts.locate().crds()));
        }
    }

    /**
     * Returns once admission and the garbage collector know both kinds as owners, which each learns up to 30 s after a CRD
     * is installed.
     */
    public static void awaitOwnership() {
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

    /** Puts these CRDs in the place of those that are there, and returns once both server and kubectl go by them. */
    static void install(List<Path> files) {
        List<CustomResourceDefinitionSpec> installed = files.stream()
                .map(file -> client().apiextensions()
                        .v1()
                        .customResourceDefinitions()
                        .load(file.toFile())
                        .createOr(existing -> existing.update())
                        .getSpec())
                .toList();
        for (CustomResourceDefinitionSpec definition : installed) {
            String path = String.join(
                    "/",
                    "/apis",
                    definition.getGroup(),
                    stored(definition).getName(),
                    "namespaces/default",
                    definition.getNames().getPlural());
            Waits.await(path).ignoreException(KubernetesClientException.class).until(() -> client().raw(path) != null);
        }
        // kubectl validates by the OpenAPI document, which follows a CRD seconds later.
        Waits.await("the published schemas")
                .pollInterval(Duration.ofMillis(500))
                .until(() -> {
                    JsonNode published = client().getKubernetesSerialization()
                            .unmarshal(client().raw("/openapi/v2"), JsonNode.class);
                    return installed.stream().allMatch(definition -> publishedStatusFields(published, definition)
                            .equals(Optional.of(statusFields(definition))));
                });
    }

    /** The CRDs in a folder. */
    static List<Path> in(Path folder) {
        try (Stream<Path> files = Files.list(folder)) {
            return files.filter(file -> file.toString().endsWith(".yaml")).toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static CustomResourceDefinitionVersion stored(CustomResourceDefinitionSpec definition) {
        return definition.getVersions().stream()
                .filter(CustomResourceDefinitionVersion::getStorage)
                .findFirst()
                .orElseThrow();
    }

    /** They tell an operator's schema from Stoker's, whose status is open and so has none in OpenAPI v2. */
    private static Set<String> statusFields(CustomResourceDefinitionSpec definition) {
        JSONSchemaProps status = stored(definition)
                .getSchema()
                .getOpenAPIV3Schema()
                .getProperties()
                .get("status");
        return Boolean.TRUE.equals(status.getXKubernetesPreserveUnknownFields())
                ? Set.of()
                : status.getProperties().keySet();
    }

    private static Optional<Set<String>> publishedStatusFields(
            JsonNode published, CustomResourceDefinitionSpec definition) {
        return published
                .path("definitions")
                .valueStream()
                .filter(schema -> describes(schema.at("/x-kubernetes-group-version-kind/0"), definition))
                .findFirst()
                .map(schema -> schema.at("/properties/status/properties")
                        .propertyStream()
                        .map(Map.Entry::getKey)
                        .collect(Collectors.toSet()));
    }

    private static boolean describes(JsonNode kind, CustomResourceDefinitionSpec definition) {
        return kind.path("group").asText().equals(definition.getGroup())
                && kind.path("version").asText().equals(stored(definition).getName())
                && kind.path("kind").asText().equals(definition.getNames().getKind());
    }

    private static KubernetesClient client() {
        return Cluster.shared().client();
    }
}
