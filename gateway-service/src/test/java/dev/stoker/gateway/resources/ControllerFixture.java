package dev.stoker.gateway.resources;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.connectors.kubernetes.ApiCalls;
import dev.stoker.connectors.kubernetes.Informers;
import dev.stoker.connectors.work.WorkQueue;
import dev.stoker.gateway.readmodel.Changes;
import dev.stoker.gateway.readmodel.ReadModel;
import dev.stoker.gateway.requests.Requests;
import dev.stoker.gateway.testing.GatewayFixture;
import io.fabric8.kubernetes.api.model.GenericKubernetesResource;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.dsl.NonNamespaceOperation;
import io.fabric8.kubernetes.client.dsl.Resource;
import io.fabric8.kubernetes.client.dsl.base.CustomResourceDefinitionContext;
import io.fabric8.kubernetes.client.dsl.base.ResourceDefinitionContext;
import io.fabric8.kubernetes.client.server.mock.KubernetesCrudDispatcher;
import io.fabric8.kubernetes.client.server.mock.KubernetesMockServer;
import io.fabric8.mockwebserver.Context;
import io.fabric8.mockwebserver.MockWebServer;
import io.fabric8.mockwebserver.http.MockResponse;
import io.fabric8.mockwebserver.http.RecordedRequest;
import jakarta.inject.Inject;
import java.net.InetAddress;
import java.time.Clock;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/** A controller between the running gateway and a mock API server of its own. */
abstract class ControllerFixture extends GatewayFixture {
    /** Method and path of each call to the API server. */
    final List<String> calls = new CopyOnWriteArrayList<>();

    /** Calls whose path contains this get a 404, as without their CRD. */
    volatile String missing;

    KubernetesClient cluster;
    ControllerContext context;

    @Inject
    Requests requests;

    @Inject
    ReadModel readModel;

    @Inject
    Changes changes;

    private KubernetesCrudDispatcher store;
    private KubernetesMockServer server;
    private ResourceController<?> controller;
    private ResourceDefinitionContext definition;

    @BeforeEach
    void startApiServer() {
        store = new KubernetesCrudDispatcher() {
            @Override
            public MockResponse dispatch(RecordedRequest request) {
                calls.add(request.getMethod() + " " + request.getPath());
                String absent = missing;
                return absent != null && request.getPath().contains(absent)
                        ? new MockResponse().setResponseCode(404)
                        : super.dispatch(request);
            }
        };
        server = new KubernetesMockServer(new Context(), new MockWebServer(), new HashMap<>(), store, false);
        server.init(InetAddress.getLoopbackAddress(), 0);
        cluster = server.createClient();
        context = new ControllerContext(
                "stoker",
                ApiCalls.withoutRetries(cluster, Duration.ofSeconds(10)),
                requests,
                readModel,
                Clock.systemUTC(),
                () -> true);
    }

    @AfterEach
    void stopApiServer() {
        stop();
        cluster.close();
        server.destroy();
    }

    void install(ResourceReconciler<?> reconciler) {
        definition = reconciler.client().definition();
        store.expectCustomResource(new CustomResourceDefinitionContext.Builder()
                .withGroup(definition.getGroup())
                .withVersion(definition.getVersion())
                .withKind(definition.getKind())
                .withPlural(definition.getPlural())
                .withScope("Namespaced")
                .withStatusSubresource(true)
                .build());
    }

    void start(ResourceReconciler<?> reconciler) {
        Set<String> namespaces = Set.of(namespace);
        controller = new ResourceController<>(
                reconciler, readModel, namespaces, WorkQueue.Limits.of(2, Duration.ofMillis(20)));
        controller.start(new Informers(cluster, namespaces), changes);
    }

    void stop() {
        if (controller != null) {
            controller.close();
        }
    }

    NonNamespaceOperation<GenericKubernetesResource, ?, Resource<GenericKubernetesResource>> objects() {
        return cluster.genericKubernetesResources(definition).inNamespace(namespace);
    }

    /** Returns its uid. */
    String create(String fields) {
        JsonNode json = Given.json(fields)
                .put("apiVersion", definition.getGroup() + "/" + definition.getVersion())
                .put("kind", definition.getKind());
        var object = cluster.getKubernetesSerialization().unmarshal(json.toString(), GenericKubernetesResource.class);
        return objects().resource(object).create().getMetadata().getUid();
    }

    JsonNode read(String name) {
        return cluster.getKubernetesSerialization()
                .convertValue(objects().withName(name).get(), JsonNode.class);
    }
}
