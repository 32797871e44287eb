package dev.stoker.spec;

import static dev.stoker.spec.Manifests.read;
import static dev.stoker.spec.Manifests.warnings;
import static dev.stoker.spec.Manifests.workload;
import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.testing.Prerequisites;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OperatorSamplesTest {

    @ParameterizedTest
    @CsvSource({"kubeflow,KUBEFLOW,APACHE", "apache,APACHE,KUBEFLOW"})
    void everyExampleOfAnOperatorIsAcceptedAndConverts(String folder, Format format, Format other) throws Exception {
        List<Path> samples;
        try (Stream<Path> files = Files.list(Prerequisites.here().sample("samples/" + folder))) {
            samples = files.filter(file -> file.toString().endsWith(".yaml")).toList();
        }

        assertThat(samples).isNotEmpty().allSatisfy(sample -> {
            Reading reading = read(Files.readString(sample));
            assertThat(reading.spec().format()).isEqualTo(format);
            assertThat(Fault.describeAll(reading.warnings()))
                    .noneMatch(
                            warning -> warning.matches(".*(is not filled in|too little|thousandths|spark-defaults).*"));
            assertThat(read(Converter.convert(reading, format).yaml()).spec()).isEqualTo(reading.spec());
            assertThat(RerunTest.unedited(reading)).isEqualTo(reading.spec());
            assertThat(workload(Converter.convert(reading, other).yaml()).conf())
                    .containsAllEntriesOf(reading.spec().workload().conf());
        });
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            apache-operator-schema.md   | (?s)apiVersion: [^`]+?kind: SparkApplication.*?(?=```) | 2
            watsonx-payload-options.txt | (?ms)^\\{$.*?^}                                        | 3
            """)
    void everyCompleteManifestOfAManualIsAccepted(String page, String pattern, int count) throws Exception {
        String text = Files.readString(Prerequisites.here().sample("background/" + page));

        assertThat(Pattern.compile(pattern).matcher(text).results().map(MatchResult::group))
                .hasSize(count)
                .allSatisfy(
                        manifest -> assertThat(warnings(manifest)).noneMatch(warning -> warning.contains("unknown")));
    }
}
