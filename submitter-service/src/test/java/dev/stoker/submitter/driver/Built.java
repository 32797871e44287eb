package dev.stoker.submitter.driver;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.submitter.testing.Workloads;
import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Looks into a driver. */
record Built(DriverObjects driver) {
    static Built from(Workloads workload) {
        return new Built(workload.build());
    }

    /** The driver of a manifest named {@code pi} that runs a jar, with these further lines in its {@code spec}. */
    static Built kubeflow(String fields) {
        return new Built(Workloads.FACTORY.build(Workloads.PI, Workloads.kubeflow(fields)));
    }

    JsonNode pod() {
        return driver.pod();
    }

    JsonNode container() {
        return pod().at("/spec/containers")
                .valueStream()
                .filter(container -> container.at("/args/0").asText().equals("driver"))
                .findAny()
                .orElseThrow();
    }

    List<String> arguments() {
        return container().get("args").valueStream().map(JsonNode::asText).toList();
    }

    /** The last of that name, which is the one that counts; a missing node if there is none. */
    JsonNode variable(String name) {
        return container()
                .get("env")
                .valueStream()
                .filter(variable -> variable.path("name").asText().equals(name))
                .reduce(container().path("none"), (first, second) -> second);
    }

    List<JsonNode> owned() {
        return Stream.<JsonNode>concat(driver.attachments().stream(), Stream.of(driver.gate()))
                .toList();
    }

    List<JsonNode> all(String kind) {
        return owned().stream()
                .filter(object -> object.path("kind").asText().equals(kind))
                .toList();
    }

    /** An entry of the gate, as the driver reads it. */
    String file(String key) {
        String data = driver.gate().path("data").path(key).asText();
        return driver.gate().path("kind").asText().equals("Secret")
                ? new String(Base64.getDecoder().decode(data), StandardCharsets.UTF_8)
                : data;
    }

    JsonNode executorTemplate() {
        return Workloads.yaml(file("podspec-configmap-key"));
    }

    Map<String, String> properties() {
        Properties properties = new Properties();
        try {
            properties.load(new StringReader(file("spark.properties")));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        Map<String, String> settings = new TreeMap<>();
        properties.forEach((key, value) -> settings.put((String) key, (String) value));
        return settings;
    }
}
