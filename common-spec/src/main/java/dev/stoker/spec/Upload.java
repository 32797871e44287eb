package dev.stoker.spec;

import java.io.ByteArrayInputStream;
import java.util.Base64;
import java.util.List;
import java.util.Objects;
import java.util.zip.ZipInputStream;
import org.jspecify.annotations.Nullable;

/**
 * Files from the user's disk that travel with an application. Two uploads are equal if their files are, however they
 * were packed.
 *
 * @param zip the files as a zip archive in base64; absent where the spec is shown
 */
public record Upload(List<Entry> files, @Nullable String zip) {
    /** Where the driver finds the files. */
    public static final String FOLDER = "/opt/stoker/upload";

    /** The name of the driver's volume that holds them. */
    public static final String VOLUME = "stoker-upload";

    /** The size of the largest zip. A Kubernetes Secret holds 1 MiB, and the files are packed anew for it. */
    public static final int MAX_ZIP_BYTES = 900 * 1024;

    public static final int MAX_UNPACKED_BYTES = 32 * 1024 * 1024;
    public static final int MAX_FILES = 200;

    /** The limits, and what to do past them. */
    public static final String LIMITS =
            "an upload holds at most 200 files, 900 KiB compressed and 32 MiB unpacked: put larger ones in the image, on a volume or at a URL such as s3a://";

    /** One file, by its name without a folder. */
    public record Entry(String name, long size, String sha256) {}

    public Upload {
        files = List.copyOf(files);
    }

    /** The name under which the file at a path travels: its last part. */
    public static String nameOf(String path) {
        return path.substring(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
    }

    /** The list of the files alone. */
    public Upload withoutContent() {
        return new Upload(files, null);
    }

    /** The files' content. */
    public ZipInputStream open() {
        return new ZipInputStream(
                new ByteArrayInputStream(Base64.getMimeDecoder().decode(Objects.requireNonNull(zip))));
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Upload upload && files.equals(upload.files);
    }

    @Override
    public int hashCode() {
        return files.hashCode();
    }

    @Override
    public String toString() {
        return files.toString();
    }
}
