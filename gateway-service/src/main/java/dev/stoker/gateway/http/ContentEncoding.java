package dev.stoker.gateway.http;

import dev.stoker.gateway.problem.ProblemException;
import io.vertx.core.http.HttpServerRequest;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Locale;
import java.util.Objects;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;

/** The compression of a request's body. */
final class ContentEncoding {

    private static final String HEADER = "Content-Encoding";

    private ContentEncoding() {}

    /**
     * The body as it was before compression. Some clients put a charset in the header, so an unknown word is ignored.
     *
     * @param most how many bytes to unpack at most
     * @throws ProblemException 400
     */
    static byte[] decode(HttpServerRequest request, byte[] body, int most) {
        String encoding =
                Objects.requireNonNullElse(request.getHeader(HEADER), "").toLowerCase(Locale.ROOT);
        return switch (encoding) {
            case "gzip", "x-gzip" -> body.length == 0 ? body : gunzip(body, most);
            case "br", "compress", "deflate", "zstd" ->
                throw ProblemException.invalid(HEADER, "expected gzip or no compression, found \"" + encoding + "\"");
            default -> body;
        };
    }

    /** Not by the JDK's stream, which recurses for each empty member until the stack overflows. */
    private static byte[] gunzip(byte[] body, int most) {
        try (InputStream plain = GzipCompressorInputStream.builder()
                .setInputStream(new ByteArrayInputStream(body))
                .setDecompressConcatenated(true)
                .get()) {
            return plain.readNBytes(most);
        } catch (IOException | IllegalArgumentException damaged) {
            throw ProblemException.invalid(
                    HEADER, "the body is not gzip, or is damaged: compress it again, or leave the header out");
        }
    }
}
