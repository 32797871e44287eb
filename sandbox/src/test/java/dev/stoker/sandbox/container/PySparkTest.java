package dev.stoker.sandbox.container;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.testing.Prerequisites;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** With real virtual environments, and a package that has only the folders by which PySpark is told. */
class PySparkTest {
    @TempDir
    static Path folder;

    private static Path venv;
    private static PySpark installed;

    @BeforeAll
    static void install() throws Exception {
        venv = folder.toRealPath().resolve("project/.venv");
        Process making = new ProcessBuilder(
                        Prerequisites.here().program("python3").toString(),
                        "-m",
                        "venv",
                        "--without-pip",
                        venv.toString())
                .inheritIO()
                .start();
        assertThat(making.waitFor()).isZero();
        Path home = venv.resolve("lib").toFile().listFiles()[0].toPath().resolve("site-packages/pyspark");
        Files.createDirectories(home.resolve("jars"));
        Files.createDirectories(home.resolve("python"));
        Files.createFile(home.resolve("__init__.py"));
        Files.createSymbolicLink(
                Files.createDirectory(folder.resolve("pipx")).resolve("pyspark"),
                Files.createFile(venv.resolve("bin/pyspark")));
        installed = new PySpark(home, venv.resolve("bin/python3"));
    }

    @Test
    void itIsFoundByWhateverPointsAtIt() {
        assertThat(List.of(
                        Map.of("PYSPARK_PYTHON", venv + "/bin/python3"),
                        Map.of("SPARK_HOME", installed.home().toString()),
                        Map.of("VIRTUAL_ENV", venv.toString(), "PYSPARK_PYTHON", "/no/such/python"),
                        Map.of("CONDA_PREFIX", venv.toString(), "SPARK_HOME", folder.toString()),
                        Map.of("PATH", "/no/such:" + venv + "/bin"),
                        Map.of("PATH", folder + "/pipx")))
                .allSatisfy(environment ->
                        assertThat(PySpark.find(environment, List.of())).contains(installed));
        assertThat(PySpark.find(Map.of(), List.of(folder, venv.getParent()))).contains(installed);
    }

    @Test
    void whereThereIsNoneOneLineSaysHowToGetItAndTheNextJobLooksAgain() {
        List<Path> folders = new ArrayList<>();
        SparkImages images =
                new SparkImages(new SparkImage(folder, folder, null), () -> PySpark.find(Map.of(), folders), folder);
        assertThat(images.describePython()).hasLineCount(1).contains("pip install pyspark");

        folders.add(venv.getParent());

        assertThat(images.forProgram(true).python()).isEqualTo(installed.python());
    }
}
