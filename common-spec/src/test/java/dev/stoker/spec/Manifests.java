package dev.stoker.spec;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import org.yaml.snakeyaml.Yaml;

/** Small manifests for tests, and short ways to read them. */
public final class Manifests {
    public static final ManifestReader READER = new ManifestReader(ReaderSettings.DEFAULT);
    public static final ReadOptions OPTIONS = new ReadOptions(null, Map.of(), null, "request-1");
    public static final ObjectMapper JSON = new ObjectMapper();
    /** One well-filled manifest of each format. */
    public static final List<String> FIXTURES = List.of("kubeflow.yaml", "apache.yaml", "watsonx.json");

    private Manifests() {}

    /** A kubeflow manifest named {@code app} that runs a jar; the given fields start on line 7. */
    public static String kubeflow(String fields) {
        return resource(
                "sparkoperator.k8s.io/v1beta2", "mainClass: a.Main\nmainApplicationFile: local:///a.jar\n" + fields);
    }

    /** An Apache manifest named {@code app} that runs a jar; the given fields start on line 7. */
    public static String apache(String fields) {
        return resource("spark.apache.org/v1", "mainClass: a.Main\njars: local:///a.jar\n" + fields);
    }

    public static String resource(String apiVersion, String spec) {
        return "apiVersion: " + apiVersion + "\nkind: SparkApplication\nmetadata: {name: app}\nspec:\n"
                + spec.indent(2);
    }

    public static String withMetadata(String manifest, String metadata) {
        return manifest.replace("metadata: {name: app}", "metadata: " + metadata);
    }

    public static String fixture(String name) {
        try (InputStream in = Manifests.class.getResourceAsStream("/manifests/" + name)) {
            return new String(in.readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static Reading read(String manifest) {
        return read(manifest, OPTIONS);
    }

    public static Reading read(String manifest, ReadOptions options) {
        try {
            return READER.read(manifest.getBytes(UTF_8), options);
        } catch (InvalidManifestException e) {
            throw new AssertionError("refused: " + e.getMessage(), e);
        }
    }

    public static Workload workload(String manifest) {
        return read(manifest).spec().workload();
    }

    public static List<String> warnings(String manifest) {
        return read(manifest).warnings().stream().map(Fault::describe).toList();
    }

    public static InvalidManifestException refusal(byte[] manifest, ReadOptions options) {
        try {
            throw new AssertionError("accepted: " + READER.read(manifest, options));
        } catch (InvalidManifestException e) {
            return e;
        }
    }

    public static InvalidManifestException refusal(String manifest) {
        return refusal(manifest.getBytes(UTF_8), OPTIONS);
    }

    public static List<String> faults(String manifest) {
        return refusal(manifest).faults().stream().map(Fault::describe).toList();
    }

    /** YAML as a tree, by a parser other than the one under test. */
    public static JsonNode tree(String yaml) {
        return JSON.valueToTree(new Yaml().load(yaml));
    }
}
