package dev.stoker.spec.apache;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.spec.Exposure;
import dev.stoker.spec.document.Field;
import dev.stoker.spec.document.Trees;
import dev.stoker.spec.draft.Draft;
import dev.stoker.spec.kubernetes.Embedded;
import dev.stoker.spec.kubernetes.Names;
import io.fabric8.kubernetes.api.model.ObjectMeta;
import io.fabric8.kubernetes.api.model.ServiceSpec;
import io.fabric8.kubernetes.api.model.gatewayapi.v1.GRPCRouteSpec;
import io.fabric8.kubernetes.api.model.gatewayapi.v1.HTTPRouteSpec;
import io.fabric8.kubernetes.api.model.networking.v1.IngressSpec;
import java.util.List;

/** The three lists of Services in front of the driver, each Service with an Ingress or a Gateway API route. */
public final class Routes {
    /** A list, the kind of route in it, and how the names of that route's two fields start. */
    public record Kind(String list, String kind, String prefix, Class<?> model) {}

    public static final List<Kind> KINDS = List.of(
            new Kind("driverServiceIngressList", "Ingress", "ingress", IngressSpec.class),
            new Kind("driverHttpRouteList", "HTTPRoute", "httpRoute", HTTPRouteSpec.class),
            new Kind("driverGrpcRouteList", "GRPCRoute", "grpcRoute", GRPCRouteSpec.class));

    private Routes() {}

    static void read(Field spec, Draft draft) {
        RouteChecks checks = new RouteChecks(spec, draft);
        for (Kind kind : KINDS) {
            for (Field entry : spec.get(
                            kind.list(),
                            "Services in front of the driver, each optionally with its " + kind.kind() + ".")
                    .items()) {
                Field serviceSpec = entry.get("serviceSpec", "The Service's type and ports.");
                for (Field port : serviceSpec.get("ports").required().items()) {
                    port.get("port").required().number(1, 65_535);
                    if (serviceSpec.get("ports").items().size() > 1) {
                        port.get("name").required();
                    }
                }
                ObjectNode service = object(
                        entry.get("serviceMetadata", "The name, labels and annotations of the Service."),
                        serviceSpec,
                        ServiceSpec.class,
                        draft);
                Field metadata = entry.get(
                        kind.prefix() + "Metadata", "The name, labels and annotations of the " + kind.kind() + ".");
                Field routeSpec = entry.get(kind.prefix() + "Spec", "The rules of the " + kind.kind() + ".");
                if (kind.model() != IngressSpec.class) {
                    routeSpec.get("parentRefs").required();
                }
                ObjectNode route = metadata.present() || routeSpec.present()
                        ? object(metadata, routeSpec, kind.model(), draft).put("kind", kind.kind())
                        : null;
                checks.service(entry.get("serviceMetadata"), serviceSpec);
                if (route != null) {
                    checks.route(kind, metadata, routeSpec);
                }
                draft.add(new Exposure(false, service, route, null));
            }
        }
    }

    private static ObjectNode object(Field metadata, Field spec, Class<?> model, Draft draft) {
        Names.objectName(metadata.get("name"));
        Field namespace = metadata.get("namespace");
        if (namespace.word() != null
                && !namespace.word().equals(draft.identity().namespace())) {
            namespace.fault("must be the application's namespace, since the driver owns this object: leave it out");
        }
        ObjectNode object = Trees.object();
        object.set("metadata", Embedded.object(metadata, ObjectMeta.class));
        object.set("spec", Embedded.object(spec, model));
        return object;
    }
}
