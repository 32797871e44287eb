package dev.stoker.submitter.driver;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.spec.Upload;
import dev.stoker.submitter.spark.UnbuildableException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.apache.commons.compress.compressors.gzip.GzipCompressorOutputStream;
import org.apache.commons.compress.compressors.gzip.GzipParameters;

/**
 * Brings an upload into the driver. A Secret holds the files compressed, since it has room for 1 MiB, and an init
 * container unpacks them into a volume that the Spark container mounts. It runs Spark's image, which has {@code tar}
 * because Spark unpacks archives with it, and has that container's rights and size, so it passes where that one does.
 */
final class UploadedFiles {
    private static final String PACKED_VOLUME = "stoker-upload-packed";
    private static final String PACKED_FOLDER = "/opt/stoker/upload-packed";
    private static final String ARCHIVE = "files.tar.gz";

    /** Fixed, so that building twice gives the same bytes, and late enough for tar not to warn of it. */
    private static final long MODIFIED = Instant.parse("2000-01-01T00:00:00Z").toEpochMilli();

    private UploadedFiles() {}

    /** Completes the pod, and returns the Secret. */
    static ObjectNode deliver(Upload upload, AttemptIdentity identity, RolePod driver) {
        ObjectNode secret =
                identity.newObject("v1", "Secret", identity.name("upload")).put("immutable", true);
        secret.putObject("data").put(ARCHIVE, Base64.getEncoder().encodeToString(pack(upload)));

        JsonNode spark = driver.container();
        ObjectNode unpacker = driver.spec()
                .withArrayProperty("initContainers")
                .insertObject(0)
                .put("name", Upload.VOLUME);
        unpacker.setAll(driver.container()
                .deepCopy()
                .retain("image", "imagePullPolicy", "securityContext", "terminationMessagePolicy"));
        List.of("tar", "-xzf", PACKED_FOLDER + "/" + ARCHIVE, "-C", Upload.FOLDER)
                .forEach(unpacker.putArray("command")::add);
        spark.path("resources").forEachEntry((kind, amounts) -> {
            if (amounts instanceof ObjectNode named) {
                unpacker.withObjectProperty("resources")
                        .set(kind, named.deepCopy().retain("cpu", "memory", "ephemeral-storage"));
            }
        });

        driver.spec()
                .withArrayProperty("volumes")
                .addObject()
                .put("name", Upload.VOLUME)
                .putObject("emptyDir");
        for (ObjectNode container : List.of(unpacker, driver.container())) {
            container
                    .withArrayProperty("volumeMounts")
                    .addObject()
                    .put("name", Upload.VOLUME)
                    .put("mountPath", Upload.FOLDER);
        }
        new RolePod(driver.pod(), unpacker).mount(PACKED_VOLUME, secret, ARCHIVE, PACKED_FOLDER, ARCHIVE);
        return secret;
    }

    private static byte[] pack(Upload upload) {
        Map<String, Long> sizes =
                upload.files().stream().collect(Collectors.toMap(Upload.Entry::name, Upload.Entry::size));
        GzipParameters smallest = new GzipParameters();
        smallest.setCompressionLevel(Deflater.BEST_COMPRESSION);
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (ZipInputStream zip = upload.open();
                TarArchiveOutputStream tar =
                        new TarArchiveOutputStream(new GzipCompressorOutputStream(packed, smallest), "UTF-8")) {
            tar.setLongFileMode(TarArchiveOutputStream.LONGFILE_POSIX);
            for (ZipEntry file = zip.getNextEntry(); file != null; file = zip.getNextEntry()) {
                TarArchiveEntry entry = new TarArchiveEntry(file.getName());
                entry.setSize(sizes.getOrDefault(file.getName(), 0L));
                entry.setModTime(MODIFIED);
                // Spark makes the files that it hands to executors executable, and so they are here.
                entry.setMode(0b111_101_101);
                tar.putArchiveEntry(entry);
                zip.transferTo(tar);
                tar.closeArchiveEntry();
            }
        } catch (IOException e) {
            throw new UnbuildableException("The uploaded files cannot be read: " + e.getMessage(), e);
        }
        return packed.toByteArray();
    }
}
