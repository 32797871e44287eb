package dev.stoker.spec.files;

import static dev.stoker.spec.Manifests.read;
import static dev.stoker.spec.Manifests.refusal;
import static dev.stoker.spec.Manifests.resource;
import static dev.stoker.spec.Manifests.workload;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.InstanceOfAssertFactories.STRING;

import dev.stoker.spec.ApplicationSpec;
import dev.stoker.spec.Fault;
import dev.stoker.spec.InvalidManifestException;
import dev.stoker.spec.ReadOptions;
import dev.stoker.spec.Reading;
import dev.stoker.spec.Secrets;
import dev.stoker.spec.Upload;
import dev.stoker.spec.Workload;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class UploadReaderTest {
    private static final String SCRIPT =
            resource("sparkoperator.k8s.io/v1beta2", "type: Python\nmainApplicationFile: job.py");

    @Test
    void aPathWhoseFileCameAlongMeansThatFileAndAnyOtherWhatItMeantBefore() {
        Reading reading = read(
                SCRIPT + """
                  deps:
                    pyFiles: [../lib/helpers.py, /opt/image.py, 'local:///opt/job.py', 's3a://b/helpers.py']
                    archives: ['file:///home/me/my%20env.zip#env']
                """,
                with(zip(Map.of("job.py", new byte[1], "helpers.py", new byte[2], "my env.zip", new byte[3]), 1)));

        Workload workload = reading.spec().workload();
        assertThat(workload.mainFile()).isEqualTo("local:///opt/stoker/upload/job.py");
        assertThat(workload.conf())
                .containsEntry(
                        "spark.submit.pyFiles",
                        "local:///opt/stoker/upload/helpers.py,local:///opt/image.py,local:///opt/job.py,s3a://b/helpers.py")
                .containsEntry("spark.archives", "local:///opt/stoker/upload/my%20env.zip#env");
        assertThat(reading.paths())
                .containsExactlyInAnyOrder("job.py", "../lib/helpers.py", "/opt/image.py", "/home/me/my env.zip");
        assertThat(reading.warnings()).isEmpty();
    }

    @Test
    void theFilesMakeTheSpecAndNotHowTheyWerePacked() {
        ApplicationSpec spec =
                read(SCRIPT, with(zip(Map.of("job.py", new byte[99]), 1))).spec();

        assertThat(read(SCRIPT, with(zip(Map.of("job.py", new byte[99]), 0))).spec())
                .isEqualTo(spec);
        assertThat(read(SCRIPT, with(zip(Map.of("job.py", new byte[98]), 1)))
                        .spec()
                        .runsLike(spec))
                .isFalse();
        assertThat(Secrets.redact(spec).workload().upload()).satisfies(shown -> {
            assertThat(shown.zip()).isNull();
            assertThat(shown.files()).extracting(Upload.Entry::size).containsExactly(99L);
        });
    }

    @Test
    void aFileThatNothingNamesIsAWarning() {
        assertThat(read(SCRIPT, with(zip(Map.of("job.py", new byte[1], "spare.txt", new byte[1]), 1)))
                        .warnings())
                .singleElement()
                .extracting(Fault::describe, STRING)
                .startsWith("upload: the manifest names no path that ends in spare.txt");
    }

    @Test
    void eachLimitIsStatedWithTheCure() {
        byte[] noise = new byte[Upload.MAX_ZIP_BYTES];
        new Random(1).nextBytes(noise);
        Map<String, byte[]> many = new HashMap<>();
        IntStream.rangeClosed(0, Upload.MAX_FILES).forEach(i -> many.put("f" + i, new byte[0]));

        assertThat(read(SCRIPT, with(zip(Map.of("job.py", Arrays.copyOf(noise, 890 * 1024)), 1)))
                        .warnings())
                .isEmpty();
        for (Map<String, byte[]> files :
                List.of(Map.of("job.py", noise), Map.of("job.py", new byte[Upload.MAX_UNPACKED_BYTES + 1]), many)) {
            InvalidManifestException refusal = refusal(SCRIPT.getBytes(UTF_8), with(zip(files, 1)));

            assertThat(refusal.tooLarge()).isTrue();
            assertThat(refusal).hasMessageContainingAll("900 KiB", "32 MiB", "200 files", "s3a://");
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"../out", "/etc/passwd", "folder/", "..", "a,b.py", "a#b", "$(X).py", "a\\b", "a\nb", "*.py"})
    void aNameThatIsNoPlainFileNameIsRefused(String name) {
        assertThat(refusal(SCRIPT.getBytes(UTF_8), with(zip(Map.of(name, new byte[0]), 1))))
                .hasMessageContaining("rename the file");
    }

    @Test
    void whatIsNoWholeZipIsRefused() {
        byte[] noise = new byte[5000];
        new Random(2).nextBytes(noise);
        for (String upload : List.of(
                "", "not base64!", "aGVsbG8=", zip(Map.of("job.py", noise), 1).substring(0, 2000))) {
            assertThat(refusal(SCRIPT.getBytes(UTF_8), with(upload)))
                    .hasMessageStartingWith("upload: expected a whole zip");
        }
    }

    private static ReadOptions with(String upload) {
        return new ReadOptions(null, Map.of(), null, "", upload);
    }

    private static String zip(Map<String, byte[]> files, int level) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            zip.setLevel(level);
            for (Map.Entry<String, byte[]> file : files.entrySet()) {
                zip.putNextEntry(new ZipEntry(file.getKey()));
                zip.write(file.getValue());
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return Base64.getEncoder().encodeToString(bytes.toByteArray());
    }
}
