package dev.stoker.service;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.spec.sizing.SparkDefaults;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SparkDefaultsReaderTest {
    private static final String FILE = "stoker.submitter.spark-defaults-file";
    private static final String FOLDER = "stoker.submitter.namespace-defaults-dir";

    private record Config(
            Map<String, String> sparkDefaults, Optional<Path> sparkDefaultsFile, Optional<Path> namespaceDefaultsDir)
            implements SparkDefaultsConfig {}

    private final Map<String, String> single = new HashMap<>();
    private Optional<Path> installationFile = Optional.empty();
    private Optional<Path> namespaceFolder = Optional.empty();

    @TempDir
    Path folder;

    private SparkDefaultsReader.Result read(String... served) {
        Config config = new Config(single, installationFile, namespaceFolder);
        return SparkDefaultsReader.read(config, Set.of(served));
    }

    private void namespaceFile(String name, String text) throws IOException {
        namespaceFolder = Optional.of(folder);
        Files.writeString(folder.resolve(name), text);
    }

    @Test
    void withoutSettingsThereAreNoDefaults() {
        assertThat(read().defaults()).isEqualTo(SparkDefaults.NONE);
    }

    @Test
    void aNamespacesFileOverridesSingleSettingsWhichOverrideTheInstallationsFile(@TempDir Path other)
            throws IOException {
        Path file = Files.writeString(other.resolve("all.conf"), "spark.a file \nspark.b=file\nspark.c file");
        installationFile = Optional.of(file);
        single.put("spark.b", "single");
        single.put("spark.c", "single");
        namespaceFile("team-a.conf", "# A comment\nspark.c  team");

        SparkDefaultsReader.Result result = read();

        assertThat(result.defaults().of("team-a"))
                .isEqualTo(Map.of("spark.a", "file", "spark.b", "single", "spark.c", "team"));
        assertThat(result.defaults().of("team-b")).containsEntry("spark.c", "single");
        assertThat(result.faults()).isEmpty();
        assertThat(result.warnings()).isEmpty();
    }

    @Test
    void aMountedConfigMapIsReadThroughItsLinks() throws IOException {
        Path version = Files.createDirectory(folder.resolve("..2026_01_01"));
        Files.writeString(version.resolve("etl.conf"), "spark.a 1");
        Files.createSymbolicLink(folder.resolve("..data"), version);
        Files.createSymbolicLink(folder.resolve("etl.conf"), Path.of("..data/etl.conf"));
        namespaceFolder = Optional.of(folder);

        assertThat(read().defaults().namespaces()).isEqualTo(Map.of("etl", Map.of("spark.a", "1")));
        assertThat(read().faults()).isEmpty();
    }

    @Test
    void whatIsNotMountedIsAFaultAndTheRestIsStillRead() {
        installationFile = Optional.of(folder.resolve("absent.conf"));
        namespaceFolder = Optional.of(folder.resolve("absent"));
        single.put("spark.a", "1");

        assertThat(read().faults())
                .containsExactly(
                        FILE + ": cannot read " + folder.resolve("absent.conf") + ": it does not exist",
                        FOLDER + ": cannot read " + folder.resolve("absent") + ": it does not exist");
        assertThat(read().defaults().installation()).isEqualTo(Map.of("spark.a", "1"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Team_A.conf    | spark.a 1                           | expected files named NAMESPACE.conf
            etl.properties | spark.a 1                           | found "etl.properties"
            etl.conf       | spark.executor.memory 1.5g          | etl.conf: spark.executor.memory: expected a size such as 512m or 2g, found "1.5g"
            etl.conf       | spark.executor.cores 500m           | etl.conf: spark.executor.cores: expected a whole number
            etl.conf       | spark.dynamicAllocation.enabled yes | etl.conf: spark.dynamicAllocation.enabled: expected true or false
            etl.conf       | spark.local.dir C:\\users           | malformed Unicode escape
            """)
    void aWrongNameOrValueIsAFaultThatNamesTheSetting(String name, String text, String fault) throws IOException {
        namespaceFile(name, text);

        assertThat(read().faults())
                .singleElement()
                .asString()
                .startsWith(FOLDER + ": ")
                .contains(fault);
    }

    @Test
    void anUnreadableSizeOfTheInstallationIsKeptWithAWarning(@TempDir Path other) throws IOException {
        Path file = Files.writeString(other.resolve("all.conf"), "spark.executor.memory ${spark.driver.memory}");
        installationFile = Optional.of(file);

        assertThat(read().faults()).isEmpty();
        assertThat(read().defaults().installation()).containsKey("spark.executor.memory");
        assertThat(read().warnings())
                .singleElement()
                .asString()
                .startsWith("stoker.submitter.spark-defaults: spark.executor.memory: expected a size");
    }

    @Test
    void defaultsForANamespaceThatIsNotServedCauseAWarning() throws IOException {
        namespaceFile("team-a.conf", "spark.a 1");
        namespaceFile("taem-b.conf", "spark.a 1");
        namespaceFile("default.conf", "# Nothing yet.");

        assertThat(read("team-a", "team-b").warnings())
                .containsExactly(FOLDER + ": taem-b.conf has no effect, since stoker.namespaces does not list taem-b");
    }

    @Test
    void tooLargeAFileAndTooManyFilesAreFaults() throws IOException {
        namespaceFile("big.conf", "#".repeat(SparkDefaultsReader.MAX_FILE_BYTES + 1));
        assertThat(read().faults()).containsExactly(FOLDER + ": big.conf: expected at most 1 MiB");

        for (int i = 0; i < SparkDefaultsReader.MAX_NAMESPACES; i++) {
            namespaceFile("team-" + i + ".conf", "");
        }
        assertThat(read().faults()).singleElement().asString().contains("at most 1000 files, found 1001");
    }
}
