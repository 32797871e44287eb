package dev.stoker.gateway.api;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.engine.kind.Kind;
import dev.stoker.engine.kind.KindNames;
import dev.stoker.events.RecordJson;
import dev.stoker.gateway.ServedKinds;
import io.smallrye.openapi.api.SmallRyeOpenAPI;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.eclipse.microprofile.openapi.OASModelReader;
import org.eclipse.microprofile.openapi.models.OpenAPI;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.constructor.SafeConstructor;

/**
 * Reads the description of the routes, and adds those of each registered kind. It is no plain static file also because
 * SmallRye's parser does not resolve YAML anchors.
 */
public class OpenApiReader implements OASModelReader {

    @Override
    public OpenAPI buildModel() {
        byte[] json = RecordJson.write(description());
        return SmallRyeOpenAPI.builder()
                .enableModelReader(false)
                .enableAnnotationScan(false)
                .enableStandardFilter(false)
                .enableStandardStaticFiles(false)
                .withCustomStaticFile(() -> new ByteArrayInputStream(json))
                .build()
                .model();
    }

    static JsonNode description() {
        LoaderOptions options = new LoaderOptions();
        options.setMaxAliasesForCollections(Integer.MAX_VALUE);
        try (InputStream yaml = OpenApiReader.class.getResourceAsStream("/http-api.yaml")) {
            ObjectNode api = RecordJson.mapper().valueToTree(new Yaml(new SafeConstructor(options)).load(yaml));
            JsonNode templates = api.remove("x-kind-paths");
            for (Kind<?, ?> kind : ServedKinds.REGISTERED) {
                addPaths(api, templates, kind.names());
            }
            return api;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** A path that the file spells out stays, and a schema that is named after the kind stands for its objects. */
    private static void addPaths(ObjectNode api, JsonNode templates, KindNames kind) throws IOException {
        ObjectNode paths = api.withObjectProperty("paths");
        String schema = api.at("/components/schemas").has(kind.kind()) ? kind.kind() : "ObjectStatus";
        for (Map.Entry<String, JsonNode> template : templates.properties()) {
            String path = template.getKey().replace("$ROUTE", kind.route());
            String item =
                    template.getValue().toString().replace("$KIND", kind.kind()).replace("$SCHEMA", schema);
            for (String action : path.contains("$ACTION") ? new TreeSet<>(kind.actions()) : Set.of("")) {
                paths.putIfAbsent(
                        path.replace("$ACTION", action), RecordJson.mapper().readTree(item.replace("$ACTION", action)));
            }
        }
    }
}
