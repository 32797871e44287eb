package dev.stoker.submitter.driver;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.events.SparkUi;
import dev.stoker.spec.Exposure;
import dev.stoker.spec.Workload;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The Services, Ingresses and routes in front of one driver, the Spark UI's among them. */
final class Exposures {
    private static final Exposure PLAIN_UI = new Exposure(true, JsonNodeFactory.instance.objectNode(), null, null);
    private static final int DEFAULT_UI_PORT = 4040;

    private final AttemptIdentity identity;
    private final DriverDefaults defaults;
    private final List<Exposure> exposures;
    private final Exposure ui;
    private final @Nullable IngressUrl uiUrl;
    private final List<ObjectNode> objects = new ArrayList<>();

    private final ExposureNames names;
    private DriverObjects.@Nullable UiService later;

    Exposures(AttemptIdentity identity, DriverDefaults defaults, Workload workload) {
        this.names = ExposureNames.of(identity, workload);
        this.identity = identity;
        this.defaults = defaults;
        this.exposures = workload.exposures();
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
                .filter(port -> port.path("name").asText().equals(UiIngress.PORT_NAME))
                .mapToInt(port -> port.path("port").asInt())
                .findFirst()
                .orElseThrow();
        String proxyBase = properties.getOrDefault("spark.ui.proxyBase", "").replaceFirst("/$", "");
        List<UiIngress> ingresses = new ArrayList<>();
        int number = 0;
        for (Exposure exposure : exposures) {
            if (!exposure.sparkUi()) {
                number++;
                int port = firstPort(exposure.service());
                ObjectNode service = service(exposure, names.service(number, port), uiPort, false);
                if (names.kubeflow()) {
                    JsonEdits.putIfAbsent(service.withObject("/spec/ports/0"), "name", "driver-ing-" + port);
                }
                objects.add(service);
                if (exposure.route() != null || exposure.url() != null) {
                    IngressUrl url = read(exposure.url());
                    ObjectNode route = addRoute(exposure, names.route(number, port), service, firstPort(service), url);
                    UiIngress.of(route, service, uiPort, proxyBase, url).ifPresent(ingresses::add);
                }
            }
        }
        boolean enabled =
                !properties.getOrDefault("spark.ui.enabled", "").strip().equalsIgnoreCase("false");
        return enabled ? buildUi(driverService, uiPort, ingresses.isEmpty() ? null : ingresses.get(0)) : null;
    }

    List<ObjectNode> objects() {
        return objects;
    }

    /** The Service that can wait until the driver runs, and so costs a burst of submissions nothing. */
    DriverObjects.@Nullable UiService later() {
        return later;
    }

    /** The manifest's Ingress gives the URL unless Stoker's own has one. */
    private SparkUi buildUi(ObjectNode driverService, int uiPort, @Nullable UiIngress manifestIngress) {
        boolean given = exposures.contains(ui);
        boolean shaped = ui.service().valueStream().anyMatch(part -> !part.isEmpty());
        // The driver's own Service has the UI's port, so a second one is made only where something calls for it.
        ObjectNode service = driverService;
        int port = uiPort;
        if (shaped || names.kubeflow()) {
            ObjectNode own = service(ui, names.uiService(), uiPort, true);
            if (given && names.kubeflow() && !ui.service().at("/spec/ports/0").has("port")) {
                own.withObject("/spec/ports/0").put("port", DEFAULT_UI_PORT);
            }
            if (given || uiUrl != null) {
                objects.add(own);
                service = own;
                port = firstPort(own);
            } else {
                later = new DriverObjects.UiService(own, served(own, firstPort(own), manifestIngress));
            }
        }
        if (uiUrl == null) {
            return served(service, port, manifestIngress);
        }
        ObjectNode ingress = addRoute(ui, names.uiIngress(), service, port, uiUrl);
        String url = uiUrl.address(!ingress.at("/spec/tls").isEmpty());
        return served(
                service,
                port,
                url == null && manifestIngress != null
                        ? manifestIngress
                        : new UiIngress(JsonEdits.nameOf(ingress), url));
    }

    private SparkUi served(ObjectNode service, int port, @Nullable UiIngress ingress) {
        String name = JsonEdits.nameOf(service);
        String address = name + "." + identity.id().namespace() + ".svc:" + port;
        return ingress == null
                ? new SparkUi(name, port, address, null, null)
                : new SparkUi(name, port, address, ingress.name(), ingress.url());
    }

    private ObjectNode service(Exposure exposure, String name, int uiPort, boolean forUi) {
        ObjectNode service = complete(partial(exposure.service()), "v1", "Service", name);
        ObjectNode spec = service.withObjectProperty("spec");
        if (spec.path("selector").isEmpty()) {
            spec.set("selector", identity.driverSelector());
        }
        ArrayNode ports = spec.withArrayProperty("ports");
        if (forUi || ports.isEmpty()) {
            ObjectNode port = ports.isEmpty() ? ports.addObject() : (ObjectNode) ports.get(0);
            JsonEdits.putIfAbsent(port, "name", "spark-driver-ui-port");
            port.putIfAbsent("port", ports.numberNode(uiPort));
            port.putIfAbsent("targetPort", ports.numberNode(uiPort));
        }
        return service;
    }

    /** Under kubeflow's names, with its labels, by which a ServiceMonitor finds a Service. */
    private ObjectNode complete(ObjectNode object, String apiVersion, String kind, String name) {
        if (names.kubeflow()) {
            ObjectNode labels = object.withObject("/metadata/labels");
            identity.kubeflowLabels().forEach((key, value) -> JsonEdits.putIfAbsent(labels, key, value));
        }
        return identity.complete(object, apiVersion, kind, name);
    }

    private ObjectNode addRoute(
            Exposure exposure, String name, ObjectNode service, int port, @Nullable IngressUrl url) {
        ObjectNode route = partial(exposure.route());
        String kind = route.path("kind").asText("Ingress");
        boolean ingress = kind.equals("Ingress");
        complete(route, ingress ? "networking.k8s.io/v1" : "gateway.networking.k8s.io/v1", kind, name);
        if (ingress) {
            completeIngress(route, JsonEdits.nameOf(service), port, url);
        } else {
            ArrayNode rules = route.withObjectProperty("spec").withArrayProperty("rules");
            if (rules.isEmpty()) {
                rules.addObject()
                        .putArray("backendRefs")
                        .addObject()
                        .put("name", JsonEdits.nameOf(service))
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
            JsonEdits.putIfAbsent(spec, "ingressClassName", defaults.ingressClass());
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
            JsonEdits.putIfAbsent(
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
        return format == null ? null : IngressUrl.of(format, identity);
    }

    private static int firstPort(JsonNode service) {
        return service.at("/spec/ports/0/port").asInt();
    }

    private static ObjectNode partial(@Nullable JsonNode given) {
        return given instanceof ObjectNode object ? object : JsonNodeFactory.instance.objectNode();
    }
}
