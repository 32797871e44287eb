package dev.stoker.gateway.api;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.gateway.testing.App;
import dev.stoker.gateway.testing.Client.Reply;
import dev.stoker.gateway.testing.GatewayFixture;
import io.quarkus.test.junit.QuarkusTest;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.net.Socket;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@QuarkusTest
class ParameterCheckTest extends GatewayFixture {
    private static final String SINSE = "sinse: unknown query parameter, ignored; did you mean since?";

    private static List<String> headers(Reply reply) {
        return reply.response().headers().allValues("Warning");
    }

    @ParameterizedTest
    @CsvSource({
        "applications?,200",
        "applications/?,200",
        "usage?,200",
        "applications?limit=x&,400",
        "usage?limit=x&,400"
    })
    void aListOrItsProblemTellsItInTheHeaderAndTheBody(String route, int code) {
        Reply reply = admin.get("/api/v1/" + route + "sinse=1h");

        assertThat(headers(reply)).containsExactly("299 - \"" + SINSE + "\"");
        assertThat(reply.json(code).get("warnings"))
                .extracting(JsonNode::asText)
                .containsExactly(SINSE);
        assertThat(reply.json(code).at("/warningDetails/0/field").asText()).isEqualTo("sinse");
    }

    @Test
    void countsAndAStatusKeepTheirShape() {
        broker.statuses(new App(namespace, "etl").running());
        soon().until(() -> admin.get(path("etl")).code() == 200);

        for (String route : List.of("/api/v1/counts?namespace=" + namespace, path("etl") + "?removed")) {
            Reply reply = admin.get(route + "&sinse=1h");

            assertThat(headers(reply)).hasSize(1);
            assertThat(reply.json(200)).isEqualTo(admin.get(route).json(200));
        }
    }

    @Test
    void aStreamTellsItBeforeItsFirstEvent() throws IOException {
        HttpResponse<InputStream> watch = admin.open("/api/v1/watch?sinse=1");
        watch.body().close();

        assertThat(watch.statusCode()).isEqualTo(200);
        assertThat(watch.headers().allValues("Warning")).containsExactly("299 - \"" + SINSE + "\"");
    }

    @Test
    void aWriteAddsItToTheManifestsWarnings() {
        JsonNode pending = admin.with("Prefer", "respond-async")
                .send("POST", APPLICATIONS + "?dryRn", manifest("etl") + "  colour: red\n")
                .json(202);

        assertThat(pending.get("warningDetails").findValuesAsText("field")).containsExactly("spec.colour", "dryRn");
        assertThat(pending.at("/warnings/1").asText()).endsWith("did you mean dryRun?");
    }

    @Test
    void everyDescribedRouteTellsIt() throws IOException {
        JsonNode paths = admin.get("/q/openapi?format=json").json(200).get("paths");
        assertThat(paths).isNotEmpty();
        for (Map.Entry<String, JsonNode> path : paths.properties()) {
            String route = path.getKey().replace("{version}", "v3").replaceAll("\\{\\w+}", namespace);
            for (String method : List.of("GET", "POST", "PUT", "DELETE")) {
                if (path.getValue().has(method.toLowerCase(Locale.ROOT))) {
                    assertThat(head(method, route + "?zzz=1"))
                            .as("%s %s", method, route)
                            .anyMatch(line -> line.endsWith("299 - \"zzz: unknown query parameter, ignored\""));
                }
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"dryRun&var.DAY=1", "dry-run", "DRY_RUN=true&NameSpace=a&", "dryrun&upload=false"})
    void whatTakesEffectIsNotCalledIgnored(String query) {
        Reply reply = admin.send("POST", APPLICATIONS + "?" + query, manifest("etl"));

        assertThat(reply.json(200).get("dryRun").asBoolean()).isTrue();
        assertThat(headers(reply)).isEmpty();
    }

    @Test
    void aNameStaysTextAndItsValueIsNotQuoted() {
        Reply reply = admin.get(APPLICATIONS + "?a%0D%0ASet-Cookie:%22%5C%C3%A9=hunter22");

        assertThat(headers(reply))
                .containsExactly("299 - \"a??Set-Cookie:\\\"\\\\?: unknown query parameter, ignored\"");
        assertThat(reply.header("Set-Cookie")).isNull();
        assertThat(reply.json(200).toString()).doesNotContain("hunter22");
    }

    @Test
    void manyLongNamesMakeFewShortHeaders() {
        String query = IntStream.range(0, 12).mapToObj(i -> i + "x".repeat(200)).collect(Collectors.joining("&"));

        List<String> headers = headers(admin.get(APPLICATIONS + "?" + query));

        assertThat(headers).hasSize(6).allMatch(header -> header.length() < 120);
        assertThat(headers.get(5)).contains("and 7 more");
    }

    @Test
    void aMalformedQueryIsLeftToTheRoute() throws IOException {
        assertThat(head("GET", path("etl") + "?a%zz=1").get(0)).contains(" 400 ");
    }

    /** The status line and the headers, also of a response that never ends. */
    private List<String> head(String method, String target) throws IOException {
        String headers = "Host: localhost\r\nAuthorization: Bearer admin\r\nPrefer: respond-async\r\nContent-Length: 0";
        try (Socket socket = admin.raw(method + " " + target + " HTTP/1.1\r\n" + headers + "\r\n\r\n")) {
            return new BufferedReader(new InputStreamReader(socket.getInputStream(), StandardCharsets.UTF_8))
                    .lines()
                    .takeWhile(line -> !line.isEmpty())
                    .toList();
        }
    }
}
