package dev.stoker.system.benchmark;

import dev.stoker.events.PodMarks;
import dev.stoker.sandbox.Service;
import dev.stoker.system.harness.Rights;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.client.KubernetesClient;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The limit: the three API calls alone, as the submitter's account, with copies of the objects of one driver. */
final class BareCalls implements Bench.Contender {
    private static final String NAME = "@name@";
    private static final String OWNER = "@owner@";
    private static final Pattern UID = Pattern.compile("\"uid\":\"([^\"]+)\"");

    private final Http kubernetes;
    private final Http administrator;
    private final Map<String, String> bodies = new HashMap<>();

    BareCalls(Bench bench, String namespace, String application) {
        this.kubernetes = bench.kubernetes.with(
                "Authorization", "Bearer " + Rights.shared().token(Service.SUBMITTER));
        this.administrator = bench.kubernetes;
        KubernetesClient client = bench.cluster.client();
        Pod pod = bench.cluster.awaitDriver(namespace, application, 1);
        // Without this label the pods are not Stoker's, and it leaves them alone.
        pod.getMetadata().getLabels().remove(PodMarks.INSTALLATION);
        pod.setStatus(null);
        var service = client.services().inNamespace(namespace).list().getItems().get(0);
        service.getSpec().setClusterIPs(null);
        service.getSpec().getSelector().put(PodMarks.APPLICATION, NAME);
        ConfigMap map = client.configMaps().inNamespace(namespace).list().getItems().stream()
                .filter(found -> !found.getMetadata().getOwnerReferences().isEmpty())
                .findFirst()
                .orElseThrow();
        Map.<String, HasMetadata>of("pods", pod, "services", service, "configmaps", map)
                .forEach((kind, object) -> {
                    object.setMetadata(object.getMetadata()
                            .edit()
                            .withName(NAME)
                            .withNamespace(null)
                            .withUid(null)
                            .withResourceVersion(null)
                            .withCreationTimestamp(null)
                            .withManagedFields(List.of())
                            .build());
                    object.getMetadata().getOwnerReferences().forEach(owner -> {
                        owner.setName(NAME);
                        owner.setUid(OWNER);
                    });
                    bodies.put(kind, client.getKubernetesSerialization().asJson(object));
                });
    }

    @Override
    public void start(String namespace, String name) {
        Matcher uid = UID.matcher(create(namespace, "pods", name, ""));
        if (!uid.find()) {
            throw new IllegalStateException("The pod has no uid");
        }
        create(namespace, "configmaps", name, uid.group(1));
        create(namespace, "services", name, uid.group(1));
    }

    @Override
    public void remove(String namespace, int count) {
        administrator.send("DELETE", "/api/v1/namespaces/" + namespace + "/pods", null);
    }

    private String create(String namespace, String kind, String name, String owner) {
        return kubernetes.send(
                "POST",
                "/api/v1/namespaces/" + namespace + "/" + kind,
                bodies.get(kind).replace(NAME, name).replace(OWNER, owner));
    }
}
