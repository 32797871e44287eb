package dev.stoker.gateway.http;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.events.RecordJson;
import dev.stoker.spec.Fault;
import io.vertx.ext.web.RoutingContext;
import jakarta.inject.Singleton;
import jakarta.ws.rs.container.ContainerResponseContext;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.stream.Stream;
import org.jboss.resteasy.reactive.server.ServerResponseFilter;

/** Warnings about a request itself. Every response tells them in headers, and a JSON document also where it has room. */
@Singleton
public class RequestWarnings {

    private static final String KEY = RequestWarnings.class.getName();

    /** Adds to those that were told before. */
    public static void tell(RoutingContext context, List<Fault> warnings) {
        context.put(KEY, Stream.concat(of(context).stream(), warnings.stream()).toList());
        warnings.forEach(warning -> tellInHeader(context, warning));
    }

    public static void tellInHeader(RoutingContext context, Fault warning) {
        context.response().headers().add("Warning", header(warning));
    }

    static List<Fault> of(RoutingContext context) {
        return context.get(KEY, List.of());
    }

    /** Lists have room, and answers that have warnings already. A status's are about its manifest, and counts are a map. */
    static byte[] addTo(byte[] json, RoutingContext context) {
        List<Fault> warnings = of(context);
        if (warnings.isEmpty()
                || !(parse(json) instanceof ObjectNode document)
                || !(document.has("items")
                        || document.path("applications").isArray()
                        || document.has("warningDetails"))) {
            return json;
        }
        for (Fault warning : warnings) {
            document.withArrayProperty("warnings").add(warning.describe());
            document.withArrayProperty("warningDetails").addPOJO(warning);
        }
        return RecordJson.write(document);
    }

    /** Does for the JAX-RS routes what {@link ApiRouter} does for its own. */
    @ServerResponseFilter
    public void filter(ContainerResponseContext response, RoutingContext context) {
        if (!of(context).isEmpty()
                && response.getEntity() instanceof byte[] body
                && String.valueOf(response.getHeaderString("Content-Type")).contains("json")) {
            response.setEntity(addTo(body, context));
        }
    }

    /** As Kubernetes sends it. The text is the user's in part, so anything but printable ASCII becomes a question mark. */
    private static String header(Fault warning) {
        String text = warning.describe().replaceAll("[^ -~]", "?");
        return "299 - \"" + text.replace("\\", "\\\\").replace("\"", "\\\"") + "\"";
    }

    private static JsonNode parse(byte[] json) {
        try {
            return RecordJson.mapper().readTree(json);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
