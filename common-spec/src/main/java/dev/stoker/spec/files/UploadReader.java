package dev.stoker.spec.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.stoker.spec.Fault;
import dev.stoker.spec.InvalidManifestException;
import dev.stoker.spec.Upload;
import dev.stoker.spec.document.Findings;
import dev.stoker.spec.kubernetes.Names;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.security.MessageDigest;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.jspecify.annotations.Nullable;

/** Checks the zip that came with a manifest and lists its files, without holding them unpacked. */
public final class UploadReader {
    static final String FIELD = "upload";

    /** Spark takes the excluded characters for parts of a list, a URI or a pattern, and the kubelet takes the dollar. */
    private static final Pattern NAME = Pattern.compile("(?!\\.\\.?$)[^\\p{Cntrl}/\\\\,:#%$*?\\[\\]{}]++(?<!\\s)");

    private static final int MAX_NAME_BYTES = 200;

    private UploadReader() {}

    /** Throws for an upload that is too large, and reports any other fault. */
    public static @Nullable Upload read(String zip, Findings findings) throws InvalidManifestException {
        Map<String, Upload.Entry> files = new TreeMap<>();
        try {
            byte[] bytes = Base64.getMimeDecoder().decode(zip);
            checkLimit(bytes.length <= Upload.MAX_ZIP_BYTES);
            list(new ZipInputStream(new ByteArrayInputStream(bytes)), files, findings);
            if (!files.isEmpty()) {
                return new Upload(
                        List.copyOf(files.values()), Base64.getEncoder().encodeToString(bytes));
            }
        } catch (IOException | IllegalArgumentException broken) {
            // Said below, as for a zip in which nothing was found.
        }
        findings.fault(FIELD, "expected a whole zip archive of at least one file, without a password, in base64", 0);
        return null;
    }

    private static void list(ZipInputStream zip, Map<String, Upload.Entry> files, Findings findings)
            throws IOException, InvalidManifestException {
        byte[] buffer = new byte[16 * 1024];
        long total = 0;
        int count = 0;
        for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
            checkLimit(++count <= Upload.MAX_FILES);
            MessageDigest digest = Names.sha256();
            long start = total;
            for (int length = zip.read(buffer); length >= 0; length = zip.read(buffer)) {
                digest.update(buffer, 0, length);
                total += length;
                checkLimit(total <= Upload.MAX_UNPACKED_BYTES);
            }
            String name = entry.getName();
            Upload.Entry file =
                    new Upload.Entry(name, total - start, HexFormat.of().formatHex(digest.digest()));
            if (!NAME.matcher(name).matches() || name.getBytes(UTF_8).length > MAX_NAME_BYTES) {
                findings.fault(
                        FIELD,
                        "expected file names of at most " + MAX_NAME_BYTES
                                + " bytes, without a folder and without any of , : # % $ * ? [ ] { }, found \""
                                + Findings.brief(name) + "\": rename the file",
                        0);
            }
            if (files.put(name, file) != null) {
                findings.fault(FIELD, "holds " + Findings.brief(name) + " twice: keep one", 0);
            }
        }
    }

    private static void checkLimit(boolean within) throws InvalidManifestException {
        if (!within) {
            throw new InvalidManifestException(
                    List.of(new Fault(FIELD, "is too large: " + Upload.LIMITS, null)), true, null, null);
        }
    }
}
