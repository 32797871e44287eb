package dev.stoker.submitter.driver;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.events.SparkUi;
import dev.stoker.spec.Exposure;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The Services, Ingresses and routes in front of one driver, the Spark UI's among them. */
final class Exposures {
    private static final Exposure PLAIN_UI = new Exposure(true, JsonNodeFactory.instance.objectNode(), null, null);
    private static final String UI_PORT_NAME = "spark-ui";

    private final Identity identity;
    private final DriverDefaults defaults;
    private final List<Exposure> exposures;
    private final Exposure ui;
    private final @Nullable IngressUrl uiUrl;
    private final List<ObjectNode> objects = new ArrayList<>();

    Exposures(Identity identity, DriverDefaults defaults, List<Exposure> exposures) {
        this.identity = identity;
        this.defaults = defaults;
        this.exposures = exposures;
        this.ui = exposures.stream().filter(Exposure::sparkUi).findFirst().orElse(PLAIN_UI);
        this.uiUrl = read(ui.url() == null ? defaults.ingressUrlFormat() : ui.url());
    }

    /** Behind a path, the UI must know it, or its links lead elsewhere. */
    void addSettings(Map<String, String> settings) {
        if (uiUrl != null && !uiUrl.path().isEmpty()) {
            settings.putIfAbsent("spark.ui.proxyBase", uiUrl.path());
            settings.putIfAbsent("spark.ui.proxyRedirectUri", "/");
        }
    }

    /** Makes the objects, and tells where the UI is, unless it is switched off. */
    @Nullable
    SparkUi build(ObjectNode driverService, Map<String, String> properties) {
        int uiPort = driverService
                .at("/spec/ports")
                .valueStream()
                .filter(port -> port.path("name").asText().equals(UI_PORT_NAME))
                .mapToInt(port -> port.path("port").asInt())
                .findFirst()
                .orElseThrow();
        int number = 0;
        for (Exposure exposure : exposures) {
            if (!exposure.sparkUi()) {
                number++;
                ObjectNode service = addService(exposure, "svc-" + number, uiPort, false);
                if (exposure.route() != null || exposure.url() != null) {
                    addRoute(exposure, "route-" + number, service, firstPort(service), read(exposure.url()));
                }
            }
        }
        boolean enabled =
                !properties.getOrDefault("spark.ui.enabled", "").strip().equalsIgnoreCase("false");
        return enabled ? buildUi(driverService, uiPort) : null;
    }

    List<ObjectNode> objects() {
        return objects;
    }

    private SparkUi buildUi(ObjectNode driverService, int uiPort) {
        // The driver's own Service has the UI's port, so a second one is made only where the manifest shapes it.
        boolean shaped = ui.service().valueStream().anyMatch(part -> !part.isEmpty());
        ObjectNode service = shaped ? addService(ui, "ui-svc", uiPort, true) : driverService;
        int port = shaped ? firstPort(service) : uiPort;
        String name = Trees.nameOf(service);
        String address = name + "." + identity.id().namespace() + ".svc:" + port;
        if (uiUrl == null) {
            return new SparkUi(name, port, address, null, null);
        }
        ObjectNode ingress = addRoute(ui, "ui-ingress", service, port, uiUrl);
        return new SparkUi(
                name,
                port,
                address,
                Trees.nameOf(ingress),
                uiUrl.address(!ingress.at("/spec/tls").isEmpty()));
    }

    private ObjectNode addService(Exposure exposure, String suffix, int uiPort, boolean forUi) {
        ObjectNode service = identity.complete(partial(exposure.service()), "v1", "Service", identity.name(suffix));
        ObjectNode spec = service.withObjectProperty("spec");
        if (spec.path("selector").isEmpty()) {
            spec.set("selector", identity.driverSelector());
        }
        ArrayNode ports = spec.withArrayProperty("ports");
        if (forUi || ports.isEmpty()) {
            ObjectNode port = ports.isEmpty() ? ports.addObject() : (ObjectNode) ports.get(0);
            Trees.putIfAbsent(port, "name", "spark-driver-ui-port");
            port.putIfAbsent("port", ports.numberNode(uiPort));
            port.putIfAbsent("targetPort", ports.numberNode(uiPort));
        }
        objects.add(service);
        return service;
    }

    private ObjectNode addRoute(
            Exposure exposure, String suffix, ObjectNode service, int port, @Nullable IngressUrl url) {
        ObjectNode route = partial(exposure.route());
        String kind = route.path("kind").asText("Ingress");
        boolean ingress = kind.equals("Ingress");
        identity.complete(
                route, ingress ? "networking.k8s.io/v1" : "gateway.networking.k8s.io/v1", kind, identity.name(suffix));
        if (ingress) {
            completeIngress(route, Trees.nameOf(service), port, url);
        } else {
            ArrayNode rules = route.withObjectProperty("spec").withArrayProperty("rules");
            if (rules.isEmpty()) {
                rules.addObject()
                        .putArray("backendRefs")
                        .addObject()
                        .put("name", Trees.nameOf(service))
                        .put("port", port);
            }
        }
        objects.add(route);
        return route;
    }

    private void completeIngress(ObjectNode ingress, String service, int port, @Nullable IngressUrl url) {
        ObjectNode spec = ingress.withObjectProperty("spec");
        // The API server refuses an Ingress that names its class both ways.
        if (!ingress.at("/metadata/annotations").has("kubernetes.io/ingress.class")) {
            Trees.putIfAbsent(spec, "ingressClassName", defaults.ingressClass());
        }
        if (!spec.path("rules").isEmpty() || spec.hasNonNull("defaultBackend")) {
            return;
        }
        ObjectNode rule = spec.putArray("rules").addObject();
        if (url != null && !url.host().isEmpty()) {
            rule.put("host", url.host());
        }
        ObjectNode path = rule.putObject("http").putArray("paths").addObject();
        if (url == null || url.path().isEmpty()) {
            path.put("path", "/").put("pathType", "Prefix");
        } else {
            // The driver serves at its root, so the controller has to take the path off again.
            path.put("path", url.path() + "(/|$)(.*)").put("pathType", "ImplementationSpecific");
            Trees.putIfAbsent(
                    ingress.withObjectProperty("metadata").withObjectProperty("annotations"),
                    "nginx.ingress.kubernetes.io/rewrite-target",
                    "/$2");
        }
        path.putObject("backend")
                .putObject("service")
                .put("name", service)
                .putObject("port")
                .put("number", port);
    }

    private @Nullable IngressUrl read(@Nullable String format) {
        return format == null ? null : IngressUrl.of(format, identity.id());
    }

    private static int firstPort(JsonNode service) {
        return service.at("/spec/ports/0/port").asInt();
    }

    private static ObjectNode partial(@Nullable JsonNode given) {
        return given instanceof ObjectNode object ? object : JsonNodeFactory.instance.objectNode();
    }
}
