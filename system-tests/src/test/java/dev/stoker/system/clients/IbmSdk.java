package dev.stoker.system.clients;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.stoker.system.harness.PythonClient;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.util.HashMap;
import java.util.Map;

/** One of IBM's Python SDKs, in a process that {@code ibm_sdk.py} keeps for all calls. */
final class IbmSdk implements AutoCloseable {

    private static final ObjectMapper JSON = new ObjectMapper();

    /** The SDK's own names for what both have. */
    record Names(String namespace, String create, String list, String get, String stop) {}

    /**
     * @param result the response's JSON
     * @param model what is left of it after the SDK's model has parsed it
     * @param warning the response's Warning headers
     * @param message that of the SDK's ApiException
     * @param crash any other exception
     */
    record Returned(Integer code, JsonNode result, JsonNode model, String warning, String message, String crash) {
        Returned expect(int wanted) {
            assertThat(code).as("%s", this).isEqualTo(wanted);
            return this;
        }

        /** What the SDK's user is told, which must be a message and not the document that held it. */
        String error(int wanted) {
            assertThat(expect(wanted).message).doesNotStartWith("{");
            return message;
        }
    }

    private final String basePath;
    private final Names names;
    private final Process process;

    private IbmSdk(String requirements, String module, String clientClass, String basePath, Names names)
            throws IOException {
        this.basePath = basePath;
        this.names = names;
        this.process = new PythonClient(requirements)
                .command("python", PythonClient.resource("ibm_sdk.py").toString(), module, clientClass)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
    }

    static IbmSdk watsonx() throws IOException {
        return new IbmSdk(
                "ibm-watsonxdata",
                "ibm_watsonxdata.watsonx_data_v2",
                "WatsonxDataV2",
                "/lakehouse/api/v2",
                new Names(
                        "engine_id",
                        "create_spark_engine_application",
                        "list_spark_engine_applications",
                        "get_spark_engine_application_status",
                        "delete_spark_engine_applications"));
    }

    static IbmSdk analyticsEngine() throws IOException {
        return new IbmSdk(
                "iaesdk",
                "iaesdk.ibm_analytics_engine_api_v3",
                "IbmAnalyticsEngineApiV3",
                "",
                new Names(
                        "instance_id",
                        "create_application",
                        "list_applications",
                        "get_application",
                        "delete_application"));
    }

    Session at(URI gateway, String namespace) {
        return new Session(namespace, Map.of("url", gateway + basePath));
    }

    @Override
    public void close() {
        process.destroyForcibly();
    }

    private synchronized Returned exchange(Object call) {
        try {
            process.outputWriter(UTF_8)
                    .append(JSON.writeValueAsString(call))
                    .append('\n')
                    .flush();
            String line = process.inputReader(UTF_8).readLine();
            assertThat(line).as("the SDK's answer").isNotNull();
            Returned returned = JSON.readValue(line, Returned.class);
            assertThat(returned.crash()).isNull();
            return returned;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The SDK's client for one gateway and namespace. */
    final class Session {
        private final String namespace;
        private final Map<String, Object> options;

        private Session(String namespace, Map<String, Object> options) {
            this.namespace = namespace;
            this.options = options;
        }

        Session bearer(String token) {
            return with("token", token);
        }

        Session header(String name, String value) {
            return with("headers", Map.of(name, value));
        }

        Session gzip() {
            return with("gzip", true);
        }

        /** Builds the SDK's model of the details, in place of a plain dictionary. */
        Session typed() {
            return with("typed", true);
        }

        Returned create(Map<String, ?> details) {
            return call(names.create(), Map.of("application_details", details));
        }

        /** The new application's id. */
        String submit(Map<String, ?> details) {
            JsonNode accepted = create(details).expect(201).model();
            assertThat(accepted.get("state").asText()).isEqualTo("accepted");
            return accepted.get("id").asText();
        }

        Returned list() {
            return call(names.list(), Map.of());
        }

        Returned get(String id) {
            return call(names.get(), Map.of("application_id", id));
        }

        Returned stop(String id) {
            return call(names.stop(), Map.of("application_id", id));
        }

        /** Any method or pager that takes the namespace. */
        Returned call(String method, Map<String, ?> arguments) {
            Map<String, Object> all = new HashMap<>(arguments);
            all.put(names.namespace(), namespace);
            return exchange(Map.of("options", options, "method", method, "arguments", all));
        }

        private Session with(String option, Object value) {
            Map<String, Object> more = new HashMap<>(options);
            more.put(option, value);
            return new Session(namespace, more);
        }
    }
}
