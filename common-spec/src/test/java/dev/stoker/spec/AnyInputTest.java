package dev.stoker.spec;

import static dev.stoker.spec.Manifests.FIXTURES;
import static dev.stoker.spec.Manifests.JSON;
import static dev.stoker.spec.Manifests.READER;
import static dev.stoker.spec.Manifests.fixture;
import static dev.stoker.spec.Manifests.tree;
import static dev.stoker.spec.Manifests.workload;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** No input makes the reader throw anything but a refusal, and what it accepts can be stored, redacted and converted. */
class AnyInputTest {
    private static final int ROUNDS = Integer.getInteger("stoker.rounds", 400);
    private static final List<String> PIECES = List.of(
            "\n",
            "\r",
            "\t",
            " ",
            ": ",
            "- ",
            "? ",
            ",",
            "[",
            "]",
            "{",
            "}",
            "\"",
            "'",
            "\\",
            "\\U7fffffff",
            "#",
            "&a ",
            "*a",
            "<<: ",
            "!",
            "!!str ",
            "|",
            ">9",
            "%",
            "%YAML 9999999999.1\n",
            "\n---\n",
            "\n...\n",
            "${A}",
            "\u0000",
            "\u2028",
            "🔥",
            "{A}/b",
            "null");
    private static final JsonNode VALUES = tree("""
            [null, '', ' ', 0, -1, 1.5, '1e99', 99999999999999999999, true, x, 'A b', 0g, 9999999999999p, ',', ',/a,,',
             /, //, 'file:', 'local:', 'a://[', '/a#b#c %', '${A}', '{{SPARK_VERSION}}', '{{$appName}}', spark-internal,
             spark-local-dir-1, "\\ud83d", [], [null], [x], [[]], [{}], [{name: x}], {}, {'': ''}, {a: null}, {a: {}},
             {name: x}]
            """);
    private static final ReadOptions WITH_VARIABLE = new ReadOptions(null, Map.of("A", "$1\n"), null, "seed");

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void damagedTextIsReadOrRefused(long seed) {
        Random random = new Random(seed);
        int accepted = 0;
        for (int round = 0; round < ROUNDS; round++) {
            StringBuilder text = new StringBuilder(fixture(pick(FIXTURES, random)));
            for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
                int at = random.nextInt(text.length());
                text.replace(at, at + random.nextInt(4), pick(PIECES, random));
            }
            byte[] bytes = text.toString().getBytes(random.nextInt(8) == 0 ? StandardCharsets.UTF_16 : UTF_8);
            if (random.nextInt(8) == 0) {
                bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
            }
            ManifestText.split(text.toString());
            accepted +=
                    check(Arrays.copyOf(bytes, random.nextInt(8) == 0 ? random.nextInt(bytes.length) : bytes.length));
        }
        assertThat(accepted).isBetween(1, ROUNDS - 1);
    }

    @ParameterizedTest
    @ValueSource(longs = {4, 5, 6})
    void anyValueInAnyFieldIsReadOrRefused(long seed) throws Exception {
        Random random = new Random(seed);
        List<JsonNode> clean =
                FIXTURES.stream().map(name -> tree(fixture(name))).toList();
        int accepted = 0;
        for (int round = 0; round < ROUNDS; round++) {
            JsonNode manifest = pick(clean, random).deepCopy();
            for (int edits = 1 + random.nextInt(2); edits > 0; edits--) {
                pick(places(manifest), random)
                        .accept(VALUES.get(random.nextInt(VALUES.size())).deepCopy());
            }
            accepted += check(JSON.writeValueAsBytes(manifest));
        }
        assertThat(accepted).isBetween(1, ROUNDS - 1);
    }

    private static int check(byte[] manifest) {
        try {
            Reading reading;
            try {
                reading = READER.read(manifest, WITH_VARIABLE);
            } catch (InvalidManifestException refusal) {
                assertThat(refusal.faults()).isNotEmpty();
                return 0;
            }
            ApplicationSpec spec = reading.spec();
            assertThat(JSON.readValue(JSON.writeValueAsBytes(spec), ApplicationSpec.class))
                    .isEqualTo(spec);
            assertThat(Secrets.redact(spec).name()).isEqualTo(spec.name());
            assertThat(Secrets.redact(reading.document()).size())
                    .isEqualTo(reading.document().size());
            Converter.Conversion apache = Converter.convert(reading, Format.APACHE);
            assertThat(workload(apache.yaml()).conf()).isEqualTo(spec.workload().conf());
            assertThat(workload(Converter.convert(reading, Format.KUBEFLOW).yaml())
                            .arguments())
                    .isEqualTo(spec.workload().arguments().stream()
                            .map(spec.workload()::inPod)
                            .toList());
            return 1;
        } catch (IOException | RuntimeException | AssertionError e) {
            throw new AssertionError(e + "\nfor the input\n" + new String(manifest, UTF_8), e);
        }
    }

    private static List<Consumer<JsonNode>> places(JsonNode node) {
        List<Consumer<JsonNode>> places = new ArrayList<>();
        if (node instanceof ObjectNode object) {
            object.fieldNames().forEachRemaining(name -> places.add(value -> object.set(name, value)));
        } else if (node instanceof ArrayNode array) {
            places.add(array::add);
        }
        node.forEach(child -> places.addAll(places(child)));
        return places;
    }

    private static <T> T pick(List<T> choices, Random random) {
        return choices.get(random.nextInt(choices.size()));
    }
}
