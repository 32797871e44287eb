package dev.stoker.gateway.watch;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.gateway.testing.App;
import dev.stoker.gateway.testing.Client;
import dev.stoker.gateway.testing.GatewayFixture;
import io.quarkus.test.junit.QuarkusTest;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.net.http.HttpResponse;
import org.junit.jupiter.api.Test;

@QuarkusTest
class WatchRouteTest extends GatewayFixture {

    private BufferedReader watch(Client client, String query) {
        HttpResponse<InputStream> response = client.open("/api/v1/watch?namespace=" + namespace + query);
        assertThat(response.headers().firstValue("Content-Type").orElseThrow()).startsWith("text/event-stream");
        return new BufferedReader(new InputStreamReader(response.body(), UTF_8));
    }

    private static String next(BufferedReader events, String field) {
        return events.lines()
                .filter(line -> line.startsWith(field))
                .findFirst()
                .orElseThrow()
                .substring(field.length());
    }

    @Test
    void aWatchGoesOnFromAListAndFromItsLastEvent() throws IOException {
        App app = new App(namespace, "etl");
        broker.statuses(new App(namespace, "listed").running(), app.accepted());
        String since =
                "&since=" + admin.get(APPLICATIONS).json(200).get("position").asText();
        broker.statuses(app.running());

        String id;
        try (BufferedReader events = watch(admin, since)) {
            id = next(events, "id: ");
            assertThat(next(events, "data: ")).contains("\"etl\"", "RUNNING");
        }
        broker.statuses(new App(namespace, "later").accepted());

        try (BufferedReader events = watch(admin.with("Last-Event-ID", id), since)) {
            assertThat(next(events, "data: ")).contains("\"later\"");
        }
    }

    @Test
    void withoutTheInitialMatchesOnlyChangesAndHeartbeatsCome() throws IOException {
        App app = new App(namespace, "etl");
        broker.statuses(app.accepted());

        try (BufferedReader events = watch(admin, "&initial=false")) {
            assertThat(next(events, "event: ")).isEqualTo("synced");
            assertThat(next(events, ": ")).isEqualTo("heartbeat");
            broker.statuses(app.running(), app.succeeded(false));

            assertThat(next(events, "data: ")).contains("RUNNING");
            assertThat(next(events, "data: ")).contains("SUCCEEDED");
        }
        assertThat(admin.get("/api/v1/watch?since=yesterday").faultyField()).isEqualTo("since");
    }
}
