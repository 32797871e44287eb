package dev.stoker.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.spec.InvalidManifestException;
import dev.stoker.spec.ManifestReader;
import dev.stoker.spec.ReadOptions;
import dev.stoker.spec.ReaderSettings;
import dev.stoker.spec.Upload;
import dev.stoker.spec.Workload;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class UploadTest extends CommandTestBase {
    @BeforeEach
    void accept() {
        gateway.on(SUBMIT, created());
    }

    @Test
    void everyKindOfFileOnACommandLineTravels() throws InvalidManifestException {
        file("lib/a.jar", "a");
        file("lib/b.jar", "b");

        Run run = stoker(
                "submit",
                "--upload",
                "--no-wait",
                "--py-files",
                file("helpers.py", "h") + ",s3a://b/c.zip",
                "--files",
                "file://" + file("a.conf", "c"),
                "--archives",
                file("env.zip", "e") + "#env",
                "--jars",
                folder + "/lib/*.jar,/opt/image/only.jar",
                file("job.py", "j"),
                file("argument.txt", ""));

        assertThat(run.exit()).isZero();
        assertThat(sent().upload().files())
                .extracting(Upload.Entry::name)
                .containsExactly("a.conf", "a.jar", "b.jar", "env.zip", "helpers.py", "job.py");
        assertThat(sent().conf()).containsEntry("spark.archives", "local:///opt/stoker/upload/env.zip#env");
        assertThat(sent().follows().defaults()).isEmpty();
        assertThat(run.err()).contains("/opt/image/only.jar is not on this machine");
    }

    @Test
    void aManifestsRelativePathIsBesideItAndMayHoldAPlaceholder() throws InvalidManifestException {
        file("jobs/build/etl-7.jar", "jar");

        stoker(
                "apply",
                "--upload",
                "--dry-run",
                "--set",
                "V=7",
                file("jobs/etl.yaml", manifest("etl").replace("local:///etl.jar", "build/etl-${V}.jar")));

        assertThat(json(gateway.requests.get(0).body()).path("manifest").asText())
                .contains("build/etl-${V}.jar");
        assertThat(sent().upload().files()).extracting(Upload.Entry::name).containsExactly("etl-7.jar");
    }

    @Test
    void withoutTheFlagNothingTravelsAndTheFlagIsNamed() {
        file("etl.jar", "jar");

        Run run = stoker("submit", file("etl.yaml", manifest("etl").replace("local:///etl.jar", "etl.jar")));

        assertThat(run.err()).contains("etl.jar is not uploaded", "--upload");
        assertThat(gateway.requests.get(0).query()).doesNotContain("upload");
    }

    @Test
    void whatCannotBeUploadedIsRefusedWithItsCureAndNothingIsSent() throws IOException {
        byte[] noise = new byte[Upload.MAX_ZIP_BYTES];
        new Random(1).nextBytes(noise);
        String job = file("job.py", "");
        Map<String, String> cures = Map.of(
                Files.write(folder.resolve("large.zip"), noise).toString(),
                "900 KiB compressed and 32 MiB unpacked: put larger ones in the image",
                "no-such-module.py",
                "there is no file no-such-module.py",
                folder.toString(),
                "pack a folder as a zip",
                file("other/job.py", ""),
                "rename one",
                "/opt/image/job.py",
                "rename one");

        cures.forEach((path, cure) -> {
            Run run = stoker("submit", "--upload", "--py-files", path, job);

            assertThat(run.exit()).isEqualTo(2);
            assertThat(run.err()).contains(cure);
        });
        assertThat(gateway.requests).isEmpty();
    }

    private Workload sent() throws InvalidManifestException {
        JsonNode body = json(gateway.requests.get(0).body());
        assertThat(gateway.requests.get(0).query()).contains("upload=true");
        return new ManifestReader(ReaderSettings.DEFAULT)
                .read(
                        body.path("manifest"),
                        new ReadOptions(
                                null,
                                Map.of("V", "7"),
                                null,
                                "",
                                body.path("upload").asText()))
                .spec()
                .workload();
    }
}
