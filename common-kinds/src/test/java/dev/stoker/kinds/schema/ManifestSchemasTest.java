package dev.stoker.kinds.schema;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.networknt.schema.JsonSchemaFactory;
import com.networknt.schema.SpecVersion;
import com.networknt.schema.ValidationMessage;
import dev.stoker.kinds.queue.QueueKind;
import dev.stoker.kinds.schedule.ScheduleKind;
import dev.stoker.spec.apache.ApacheFormat;
import dev.stoker.spec.document.Trees;
import dev.stoker.spec.kubeflow.KubeflowFormat;
import dev.stoker.spec.kubeflow.ObjectDefaults;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.yaml.snakeyaml.Yaml;

/** Generates {@code deploy/crds} and {@code deploy/schemas} from the readers. {@code -Dschemas.write=true} rewrites the files. */
class ManifestSchemasTest {
    private static final Path ROOT = Path.of(System.getProperty("stoker.root"));
    private static final Path DEPLOY = ROOT.resolve("deploy");
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final List<PublishedKind> KINDS = kinds();
    private static final Map<String, String> FILES = new TreeMap<>();

    @BeforeAll
    static void generate() throws IOException {
        for (PublishedKind kind : KINDS) {
            FILES.putAll(kind.files());
        }
    }

    @Test
    void thePublishedFilesAreCurrent() throws IOException {
        for (Map.Entry<String, String> generated : FILES.entrySet()) {
            Path file = DEPLOY.resolve(generated.getKey());
            if (Boolean.getBoolean("schemas.write")) {
                Files.createDirectories(file.getParent());
                Files.writeString(file, generated.getValue());
            }
            assertThat(file)
                    .as("run: mvn -Dquick test -pl common-kinds -am -Dschemas.write=true")
                    .usingCharset(UTF_8)
                    .hasContent(generated.getValue());
        }
        try (Stream<Path> crds = Files.walk(DEPLOY.resolve("crds"));
                Stream<Path> schemas = Files.walk(DEPLOY.resolve("schemas"))) {
            assertThat(Stream.concat(crds, schemas).filter(Files::isRegularFile))
                    .hasSize(FILES.size());
        }
    }

    @Test
    void everyFieldHasADescription() {
        assertThat(KINDS.stream().flatMap(kind -> undescribed(kind.file() + ": spec", kind.spec())))
                .as("fields that their reader must ask for with get(name, description)")
                .isEmpty();
    }

    @Test
    void eachCrdFitsInTheAnnotationOfKubectlApply() {
        FILES.forEach((path, text) -> {
            if (path.startsWith("crds/")) {
                assertThat(parse(text).toString().getBytes(UTF_8).length)
                        .as(path)
                        .isLessThan(256 * 1024);
            }
        });
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "examples/pi.yaml",
                "examples/pi-apache.yaml",
                "examples/schedule.yaml",
                "examples/queue.yaml",
                "common-spec/src/test/resources/manifests/kubeflow.yaml",
                "common-spec/src/test/resources/manifests/apache.yaml"
            })
    void aGoodManifestFitsItsJsonSchema(String file) throws IOException {
        assertThat(complaints(parse(Files.readString(ROOT.resolve(file))))).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "{driver: {memroy: 1g}}|memroy",
                "{monitoring: {prometheus: {jmxExporterJar: a.jar, port: high}}}|port",
                "{executor: {secrets: [{name: a}]}}|path",
                "{restartPolicy: {type: Sometimes}}|type",
                "{mode: client}|mode",
                "{arguments: one}|arguments"
            })
    void theJsonSchemaNamesAMistake(String spec, String field) throws IOException {
        assertThat(complaints(application(spec))).singleElement().asString().contains(field);
    }

    @Test
    void theJsonSchemaTakesQuotedNumbersBareTextNullsAndPlaceholders() throws IOException {
        String spec = "{sparkVersion: 4.0, timeToLiveSeconds: '60', suspend: '${HOLD}', deps: {jars: 'a.jar,b.jar'},"
                + " sparkConf: {spark.ui.enabled: false}, driver: null, type: '', labels: {dag_id: one}}";

        assertThat(complaints(application(spec))).isEmpty();
    }

    private static List<PublishedKind> kinds() {
        ObjectNode kubeflow = SpecSchema.of(ReaderSurvey.of(new KubeflowFormat()));
        ObjectNode schedule = SpecSchema.of(ReaderSurvey.of(new ScheduleKind()));
        // A schedule hands its template to kubeflow's reader as a document of its own.
        schedule.withObject("/properties/template").setAll(kubeflow);
        return List.of(
                new PublishedKind("kubeflow.yaml", kubeflow, ObjectDefaults.ofSpec()),
                new PublishedKind("kubeflow-schedules.yaml", schedule, Trees.object()),
                new PublishedKind("apache.yaml", SpecSchema.of(ReaderSurvey.of(new ApacheFormat())), Trees.object()),
                new PublishedKind("queues.yaml", SpecSchema.of(ReaderSurvey.of(new QueueKind())), Trees.object()));
    }

    private static Stream<String> undescribed(String path, JsonNode schema) {
        Stream<String> fields = schema.path("properties").propertyStream().flatMap(field -> {
            String inner = path + "." + field.getKey();
            return field.getValue().has("description") ? undescribed(inner, field.getValue()) : Stream.of(inner);
        });
        Stream<String> elements = Stream.of("items", "additionalProperties")
                .filter(schema::has)
                .flatMap(element -> undescribed(path + "[]", schema.get(element)));
        return Stream.concat(fields, elements);
    }

    private static List<String> complaints(JsonNode manifest) throws IOException {
        String kind = manifest.path("kind").asText().toLowerCase(Locale.ROOT);
        String path = "schemas/" + manifest.path("apiVersion").asText().replace("/", "/" + kind + "_") + ".json";
        return JsonSchemaFactory.getInstance(SpecVersion.VersionFlag.V7)
                .getSchema(JSON.readTree(FILES.get(path)))
                .validate(manifest)
                .stream()
                .map(ValidationMessage::getMessage)
                .toList();
    }

    private static JsonNode application(String spec) {
        return parse("{apiVersion: " + KubeflowFormat.API_VERSION + ", kind: SparkApplication, spec: " + spec + "}");
    }

    private static JsonNode parse(String yaml) {
        return JSON.valueToTree(new Yaml().<Object>load(yaml));
    }
}
