package dev.stoker.gateway.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.gateway.testing.Client.Reply;
import dev.stoker.gateway.testing.GatewayFixture;
import io.quarkus.test.junit.QuarkusTest;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.http.HttpRequest.BodyPublishers;
import java.util.Arrays;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;

@QuarkusTest
class ContentEncodingTest extends GatewayFixture {

    private static byte[] gzip(String text) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(packed)) {
            out.write(text.getBytes(UTF_8));
        }
        return packed.toByteArray();
    }

    private Reply tryOut(String encoding, byte[] body) {
        return admin.with("Content-Encoding", encoding)
                .begin("POST", APPLICATIONS + "?dryRun", BodyPublishers.ofByteArray(body))
                .join();
    }

    @Test
    void aBodyInGzipIsUnpackedHoweverManyMembersItHas() throws IOException {
        ByteArrayOutputStream members = new ByteArrayOutputStream();
        byte[] empty = gzip("");
        for (int i = 0; i < 25_000; i++) {
            members.write(empty);
        }
        members.write(gzip(manifest("etl")));

        assertThat(tryOut("GZIP", members.toByteArray()).json(200).findValuesAsText("name"))
                .contains("etl");
    }

    @Test
    void theLimitIsOnTheUnpackedSize() throws IOException {
        assertThat(tryOut("gzip", gzip("#".repeat(20_000_000))).problem(413).toString())
                .contains("512 KiB");
    }

    @Test
    void whatCannotBeUnpackedIsRefusedByTheHeadersName() throws IOException {
        byte[] whole = gzip(manifest("etl"));

        assertThat(tryOut("gzip", Arrays.copyOf(whole, whole.length - 4)).faultyField())
                .isEqualTo("Content-Encoding");
        assertThat(tryOut("gzip", manifest("etl").getBytes(UTF_8)).faultyField())
                .isEqualTo("Content-Encoding");
        assertThat(tryOut("br", whole).faultyField()).isEqualTo("Content-Encoding");
    }

    @Test
    void aCharsetInTheHeaderDoesNoHarm() {
        assertThat(tryOut("UTF-8", manifest("etl").getBytes(UTF_8)).code()).isEqualTo(200);
    }
}
