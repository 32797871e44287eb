package dev.stoker.spec.kubeflow;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.spec.Exposure;
import dev.stoker.spec.document.Field;
import dev.stoker.spec.document.Trees;
import dev.stoker.spec.draft.Draft;
import dev.stoker.spec.draft.Identity;
import dev.stoker.spec.exposure.ExposureChecks;
import dev.stoker.spec.kubernetes.Embedded;
import dev.stoker.spec.kubernetes.Metadata;
import dev.stoker.spec.kubernetes.Names;
import io.fabric8.kubernetes.api.model.networking.v1.IngressTLS;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** {@code spec.sparkUIOptions} and {@code spec.driverIngressOptions}: Services and Ingresses in front of the driver. */
final class Ingresses {
    private static final Pattern MARK = Pattern.compile("\\{\\{ *+\\$(appName|appNamespace) *+}}");
    private static final Pattern APP_ID = Pattern.compile("\\{\\{ *+\\$appId *+}}");

    /** Takes any text apart into a host and the rest. */
    private static final Pattern URL = Pattern.compile("(?s)(?:https?://)?([^:/]*)(?::\\d+)?(.*)");

    private static final List<String> SERVICE_TYPES = List.of("ClusterIP", "NodePort", "LoadBalancer", "ExternalName");

    private final Identity identity;

    private final ExposureChecks checks;

    private Ingresses(Draft draft) {
        this.identity = draft.identity();
        this.checks = draft.exposureChecks();
    }

    static void read(Field spec, Draft draft) {
        Ingresses ingresses = new Ingresses(draft);
        Field ui = spec.get("sparkUIOptions", "The Service and the Ingress in front of the Spark UI.");
        if (ui.present()) {
            draft.add(new Exposure(true, service(ui, false), ingresses.ingress(ui, false), null));
            ingresses.checkService(ui);
            ingresses.checkIngress(ui);
        }
        Set<Long> ports = new HashSet<>();
        for (Field options : spec.get(
                        "driverIngressOptions",
                        "More ports of the driver to expose, each with a Service and optionally an Ingress.")
                .items()) {
            Long port = options.get("servicePort").required().number(1, 65_535);
            if (port != null && !ports.add(port)) {
                options.get("servicePort").unexpected("a port that no other entry has, since it names the Service");
            }
            String format = options.get(
                            "ingressURLFormat",
                            "The URL of the Ingress, which may hold {{$appName}} and {{$appNamespace}}. Without it none is made.")
                    .word();
            ObjectNode ingress = ingresses.ingress(options, format != null);
            if (format == null) {
                options.get("ingressAnnotations").ignored("without ingressURLFormat no Ingress is made");
                options.get("ingressTLS").ignored("without ingressURLFormat no Ingress is made");
            } else {
                ingresses.checkIngress(options);
                ingresses.checkUrl(options.get("ingressURLFormat"), format);
            }
            ingresses.checkService(options);
            draft.add(new Exposure(
                    false,
                    service(options, true),
                    format == null ? null : ingress,
                    format == null ? null : ingresses.fill(format)));
        }
    }

    private void checkService(Field options) {
        checks.serviceType(options.get("serviceType"));
        checks.annotations(options.get("serviceAnnotations"));
    }

    private void checkIngress(Field options) {
        checks.annotations(options.get("ingressAnnotations"));
        for (Field tls : options.get("ingressTLS").items()) {
            tls.get("hosts").items().forEach(host -> checks.host(host, fill(String.valueOf(host.word()))));
        }
    }

    private void checkUrl(Field field, String format) {
        Matcher url = URL.matcher(APP_ID.matcher(fill(format)).replaceAll("spark-0"));
        if (url.matches()) {
            checks.host(field, url.group(1).isEmpty() ? null : url.group(1));
            checks.path(field, url.group(2));
        }
    }

    private static ObjectNode service(Field options, boolean sameTarget) {
        ObjectNode service = Trees.object();
        service.set(
                "metadata",
                Metadata.of(
                        Metadata.labels(options.get("serviceLabels", "Labels for the Service.")),
                        Metadata.annotations(options.get("serviceAnnotations", "Annotations for the Service."))));
        ObjectNode spec = service.putObject("spec");
        String type = options.get("serviceType", "The Service's type.")
                .suggest(List.of("ClusterIP", "NodePort", "LoadBalancer"))
                .oneOf(SERVICE_TYPES);
        if ("ExternalName".equals(type)) {
            options.get("serviceType")
                    .unexpected("ClusterIP, NodePort or LoadBalancer, since the Service leads to the driver");
        } else if (type != null) {
            spec.put("type", type);
        }
        ObjectNode port = Trees.object();
        String name = options.get("servicePortName", "The name of the Service's port.")
                .word();
        if (name != null && !Names.isDnsLabel(name)) {
            options.get("servicePortName").unexpected(Names.DNS_LABEL_RULE);
        } else if (name != null) {
            port.put("name", name);
        }
        Long number = options.get("servicePort", "The Service's port.").number(1, 65_535);
        if (number != null) {
            port.put("port", number.intValue());
            if (sameTarget) {
                port.put("targetPort", number.intValue());
            }
        }
        if (!port.isEmpty()) {
            spec.putArray("ports").add(port);
        }
        return service;
    }

    private @Nullable ObjectNode ingress(Field options, boolean evenIfPlain) {
        Map<String, String> annotations =
                Metadata.annotations(options.get("ingressAnnotations", "Annotations for the Ingress."));
        annotations.replaceAll((key, value) -> fill(value));
        List<ObjectNode> tls = Embedded.list(
                options.get("ingressTLS", "The hosts and certificates of the Ingress."), IngressTLS.class);
        if (annotations.isEmpty() && tls.isEmpty() && !evenIfPlain) {
            return null;
        }
        ObjectNode ingress = Trees.object().put("kind", "Ingress");
        ingress.set("metadata", Metadata.of(Map.of(), annotations));
        ObjectNode spec = ingress.putObject("spec");
        for (ObjectNode entry : tls) {
            if (entry.get("hosts") instanceof ArrayNode hosts) {
                ArrayNode filled = entry.putArray("hosts");
                for (JsonNode host : hosts) {
                    filled.add(fill(host.asText()));
                }
            }
            spec.withArrayProperty("tls").add(entry);
        }
        return ingress;
    }

    private String fill(String text) {
        return MARK.matcher(text)
                .replaceAll(mark ->
                        String.valueOf(mark.group(1).equals("appName") ? identity.name() : identity.namespace()));
    }
}
