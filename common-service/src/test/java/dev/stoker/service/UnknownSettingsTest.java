package dev.stoker.service;

import static org.assertj.core.api.Assertions.assertThat;

import io.smallrye.config.EnvConfigSource;
import io.smallrye.config.PropertiesConfigSource;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class UnknownSettingsTest {
    private static List<String> warnings(String name) {
        Map<String, String> setting = Map.of(name, "hunter22");
        return new UnknownSettings()
                .warnings(List.of(
                        name.contains(".")
                                ? new PropertiesConfigSource(setting, "properties", 100)
                                : new EnvConfigSource(setting, 300)));
    }

    @ParameterizedTest
    @CsvSource({
        "stoker.namespace, stoker.namespaces",
        "stoker.topic.prefix, stoker.topic-prefix",
        "stoker.start-deadline, stoker.gc.start-deadline",
        "stoker.submitter.spark-default.a, stoker.submitter.spark-defaults.KEY",
        "STOKER_TOPIC_PREFX, STOKER_TOPIC_PREFIX",
        "STOKER_GC_DEFAULTTTL, STOKER_GC_DEFAULT_TTL",
        "STOKER_AUTH_ENABLE, STOKER_AUTH_ENABLED"
    })
    void anUnknownSettingIsReportedOnceWithTheNearestNameAndWithoutItsValue(String written, String meant) {
        assertThat(warnings(written))
                .containsExactly("The setting " + written + " is unknown and has no effect. The nearest known one is "
                        + meant + ".");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "stoker.watcher.event-wait",
                "stoker.namespaces[1]",
                "stoker.submitter.spark-defaults.\"spark.eventLog.enabled\"",
                "stoker-other.kafka",
                "STOKER_GC_START_DEADLINE",
                "STOKER_NAMESPACES_0_",
                "STOKER_SUBMITTER_SPARK_DEFAULTS__SPARK_A__",
                "STOKER_SUBMITTER_NAMESPACE_DEFAULTS_DIR",
                "STOKER_PORT",
                "STOKER_GATEWAY_PORT",
                "STOKER_GATEWAY_PORT_80_TCP_ADDR",
                "STOKER_GC_SERVICE_HOST",
                "STOKER_GATEWAY_SERVICE_PORT_HTTP"
            })
    void theSettingsOfAnyServiceAndKubernetesOwnVariablesAreNot(String name) {
        assertThat(warnings(name)).isEmpty();
    }

    @Test
    void norIsAnyVariableThatTheManualsOfOtherProgramsName() throws IOException {
        Path docs = Path.of(System.getProperty("stoker.root", ".."), "docs");
        for (String page : List.of("cli.md", "sandbox.md", "testing.md")) {
            assertThat(Pattern.compile("\\bSTOKER_\\w*[A-Z]\\b")
                            .matcher(Files.readString(docs.resolve(page)))
                            .results()
                            .flatMap(variable -> warnings(variable.group()).stream()))
                    .as(page)
                    .isEmpty();
        }
    }
}
