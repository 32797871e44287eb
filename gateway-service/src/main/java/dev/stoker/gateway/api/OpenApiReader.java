package dev.stoker.gateway.api;

import dev.stoker.events.RecordJson;
import io.smallrye.openapi.api.SmallRyeOpenAPI;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import org.eclipse.microprofile.openapi.OASModelReader;
import org.eclipse.microprofile.openapi.models.OpenAPI;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.constructor.SafeConstructor;

/** Reads the API's description. It is no plain static file because SmallRye's parser does not resolve YAML anchors. */
public class OpenApiReader implements OASModelReader {

    @Override
    public OpenAPI buildModel() {
        LoaderOptions options = new LoaderOptions();
        options.setMaxAliasesForCollections(Integer.MAX_VALUE);
        try (InputStream yaml = OpenApiReader.class.getResourceAsStream("/http-api.yaml")) {
            byte[] json = RecordJson.write(new Yaml(new SafeConstructor(options)).load(yaml));
            return SmallRyeOpenAPI.builder()
                    .enableModelReader(false)
                    .enableAnnotationScan(false)
                    .enableStandardFilter(false)
                    .enableStandardStaticFiles(false)
                    .withCustomStaticFile(() -> new ByteArrayInputStream(json))
                    .build()
                    .model();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
