package dev.stoker.spec.apache;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.spec.document.Field;
import dev.stoker.spec.document.Node;
import dev.stoker.spec.document.Trees;
import dev.stoker.spec.draft.Draft;
import dev.stoker.spec.draft.Identity;
import dev.stoker.spec.exposure.ExposureChecks;
import dev.stoker.spec.kubernetes.Embedded;
import io.fabric8.kubernetes.api.model.ServiceSpec;
import io.fabric8.kubernetes.api.model.networking.v1.IngressSpec;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Apache's format takes whole Kubernetes objects, which can say anything. These checks keep them in front of the
 * application's own driver: a Service selects only its pods, and a route leads only to those Services.
 */
final class RouteChecks {
    /** A field that a later Kubernetes adds is refused until it is listed. */
    private static final Set<String> SERVICE_FIELDS = Set.of(
            "allocateLoadBalancerNodePorts",
            "externalTrafficPolicy",
            "internalTrafficPolicy",
            "ipFamilies",
            "ipFamilyPolicy",
            "loadBalancerSourceRanges",
            "ports",
            "publishNotReadyAddresses",
            "selector",
            "sessionAffinity",
            "sessionAffinityConfig",
            "trafficDistribution",
            "type");

    private static final Set<String> FILTERS =
            Set.of("RequestHeaderModifier", "ResponseHeaderModifier", "RequestRedirect", "URLRewrite");
    private static final String KUBEFLOW_NAME_LABEL = "sparkoperator.k8s.io/app-name";
    private static final List<String> NAME_LABELS = List.of("spark.operator/spark-app-name", KUBEFLOW_NAME_LABEL);

    private final ExposureChecks checks;
    private final Identity identity;
    private final Set<String> ownServices = new HashSet<>();

    RouteChecks(Field spec, Draft draft) {
        this.checks = draft.exposureChecks();
        this.identity = draft.identity();
        for (Routes.Kind kind : Routes.KINDS) {
            for (Field entry : spec.get(kind.list()).items()) {
                String name = entry.get("serviceMetadata").get("name").word();
                if (name != null) {
                    ownServices.add(name);
                }
            }
        }
    }

    void service(Field metadata, Field spec) {
        metadata(metadata);
        checks.serviceType(spec.get("type"));
        for (String name : Embedded.fieldsOf(ServiceSpec.class)) {
            Field field = spec.get(name);
            boolean headless = name.equals("clusterIP") && "None".equals(field.word());
            if (!SERVICE_FIELDS.contains(name) && !headless && isSet(field)) {
                checks.restricted(field, "it could take or redirect traffic that is not the driver's");
            }
        }
        Field selector = spec.get("selector");
        if (isSet(selector) && NAME_LABELS.stream().noneMatch(label -> isOwnName(selector.get(label)))) {
            checks.restricted(
                    selector,
                    "it could select other applications' pods; leave it out, or have it require the application's name"
                            + " in " + NAME_LABELS.get(0));
        }
        // The submitter takes an existing Service for the driver's where it was to make one with this label.
        Field adopting = metadata.get("labels").get(KUBEFLOW_NAME_LABEL);
        if (adopting.present()) {
            checks.restricted(adopting, "it would put a route in front of any existing Service of this name");
        }
    }

    void route(Routes.Kind kind, Field metadata, Field spec) {
        metadata(metadata);
        if (kind.model() == IngressSpec.class) {
            ingress(spec);
        } else {
            gatewayRoute(spec);
        }
    }

    private void metadata(Field metadata) {
        checks.annotations(metadata.get("annotations"));
        if (isSet(metadata.get("finalizers"))) {
            checks.restricted(metadata.get("finalizers"), "the object would outlive the driver");
        }
    }

    private void ingress(Field spec) {
        checks.ingressClass(spec.get("ingressClassName"));
        spec.get("tls").items().forEach(tls -> checks.hosts(tls.get("hosts")));
        Field fallback = spec.get("defaultBackend");
        if (fallback.present()) {
            checks.host(fallback, null);
            ingressBackend(fallback);
        } else if (spec.get("rules").items().isEmpty()) {
            checks.host(spec.get("rules"), null);
        }
        for (Field rule : spec.get("rules").items()) {
            checks.host(rule.get("host"), rule.get("host").word());
            for (Field path : rule.get("http").get("paths").items()) {
                checks.path(path.get("path"), path.get("path").text());
                ingressBackend(path.get("backend"));
            }
        }
    }

    private void ingressBackend(Field backend) {
        if (backend.get("resource").present()) {
            foreignBackend(backend.get("resource"));
        } else {
            backendName(backend.get("service").get("name"));
        }
    }

    private void gatewayRoute(Field spec) {
        for (Field parent : spec.get("parentRefs").items()) {
            if (isOtherThan(parent.get("kind"), "Gateway")) {
                checks.restricted(
                        parent.get("kind"), "a route whose parent is not a Gateway takes the parent's traffic");
            }
        }
        if (spec.get("hostnames").items().isEmpty()) {
            checks.host(spec.get("hostnames"), null);
        }
        checks.hosts(spec.get("hostnames"));
        for (Field rule : spec.get("rules").items()) {
            filters(rule);
            for (Field backend : rule.get("backendRefs").items()) {
                filters(backend);
                backendName(backend.get("name"));
                if (isOtherThan(backend.get("kind"), "Service")
                        || isSet(backend.get("group"))
                        || isOtherThan(backend.get("namespace"), identity.namespace())) {
                    foreignBackend(backend);
                }
            }
        }
    }

    private void filters(Field holder) {
        for (Field filter : holder.get("filters").items()) {
            if (!FILTERS.contains(String.valueOf(filter.get("type").word()))) {
                checks.restricted(filter.get("type"), "this filter could send requests elsewhere than to the driver");
            }
        }
    }

    private void backendName(Field name) {
        if (name.text() == null || !ownServices.contains(name.text())) {
            foreignBackend(name);
        }
    }

    private void foreignBackend(Field field) {
        checks.restricted(field, "a backend must be a Service that this manifest names in a serviceMetadata");
    }

    private boolean isOwnName(Field label) {
        return label.present() && Objects.equals(label.text(), identity.name());
    }

    private static boolean isOtherThan(Field field, @Nullable String expected) {
        return field.word() != null && !Objects.equals(field.word(), expected);
    }

    private static boolean isSet(Field field) {
        Node node = field.node();
        if (node == null) {
            return false;
        }
        JsonNode value = Trees.json(node);
        return value.isContainerNode() ? !value.isEmpty() : !value.asText().isEmpty();
    }
}
