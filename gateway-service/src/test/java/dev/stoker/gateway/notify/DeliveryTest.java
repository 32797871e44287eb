package dev.stoker.gateway.notify;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpServer;
import dev.stoker.events.AttemptError;
import dev.stoker.events.Notification;
import dev.stoker.events.Reason;
import dev.stoker.events.RecordJson;
import dev.stoker.events.State;
import dev.stoker.gateway.testing.App;
import dev.stoker.service.NotifyConfig;
import dev.stoker.spec.Subscription;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.quarkus.runtime.configuration.DurationConverter;
import io.smallrye.config.EnvConfigSource;
import io.smallrye.config.SmallRyeConfigBuilder;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class DeliveryTest {
    private static final String KEY = "0123456789abcdef";

    private record Received(Headers headers, String body) {}

    private final AtomicReference<Instant> now = new AtomicReference<>(App.EPOCH);
    private final Clock clock = ((InstantSource) now::get).withZone(ZoneOffset.UTC);
    private final SimpleMeterRegistry meters = new SimpleMeterRegistry();
    private final List<Received> received = new CopyOnWriteArrayList<>();
    private final Notification failure = new Notification(
            "u1-1-failure",
            "data-team",
            Subscription.Occasion.FAILURE,
            App.EPOCH,
            "team",
            "etl",
            "u1",
            1,
            State.FAILED,
            Reason.DRIVER_ERROR,
            "KeyError: <!channel> & co",
            new AttemptError("KeyError", "x", "job.py:3"),
            Map.of());
    private HttpServer server;
    private volatile int status = 204;

    @BeforeEach
    void listen() throws IOException {
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", exchange -> {
            received.add(new Received(
                    exchange.getRequestHeaders(),
                    new String(exchange.getRequestBody().readAllBytes(), UTF_8)));
            exchange.getResponseHeaders().add("Location", "/elsewhere");
            if (status == 429) {
                exchange.getResponseHeaders().add("Retry-After", "60");
            }
            exchange.sendResponseHeaders(status, -1);
            exchange.close();
        });
        server.start();
    }

    @AfterEach
    void stop() {
        server.stop(0);
    }

    private static Destination destination(String url, String format, String secret) {
        Map<String, String> variables = Map.of(
                "STOKER_NOTIFY_URL_DATA_TEAM",
                url,
                "STOKER_NOTIFY_FORMAT_DATA_TEAM",
                format,
                "STOKER_NOTIFY_SECRET_DATA_TEAM",
                secret);
        return Destination.of(
                "data-team",
                new SmallRyeConfigBuilder()
                        .withSources(new EnvConfigSource(variables, 300))
                        .withConverter(Duration.class, 100, new DurationConverter())
                        .withMapping(NotifyConfig.class)
                        .build()
                        .getConfigMapping(NotifyConfig.class));
    }

    private DeliveryPolicy policy(String format) {
        Destination destination =
                destination("http://127.0.0.1:" + server.getAddress().getPort() + "/hook", format, KEY);
        Webhook webhook = new Webhook(destination, new Payloads(URI.create("https://stoker.example/")), clock);
        return new DeliveryPolicy("data-team", webhook, Duration.ofHours(24), clock, meters);
    }

    private double count(String result) {
        return meters.get("stoker.notifications")
                .tag("result", result)
                .counter()
                .count();
    }

    @Test
    void jsonHasTheCauseALinkAndASignatureOverItsIdTimeAndBody() throws Exception {
        assertThat(policy("json").settle(failure)).isTrue();

        Received message = received.get(0);
        JsonNode body = RecordJson.mapper().readTree(message.body());
        assertThat(body.path("url").asText()).isEqualTo("https://stoker.example/ui/applications/team/etl?uid=u1");
        assertThat(body.at("/error/location").asText()).isEqualTo("job.py:3");
        Mac mac = Mac.getInstance("HmacSHA256");
        mac.init(new SecretKeySpec(KEY.getBytes(UTF_8), "HmacSHA256"));
        String signed = "u1-1-failure." + message.headers().getFirst("webhook-timestamp") + "." + message.body();
        assertThat(message.headers().getFirst("webhook-signature"))
                .isEqualTo("v1," + Base64.getEncoder().encodeToString(mac.doFinal(signed.getBytes(UTF_8))));
    }

    @Test
    void inSlackAProgramsWordsMentionNobody() throws Exception {
        policy("slack").settle(failure);

        assertThat(RecordJson.mapper()
                        .readTree(received.get(0).body())
                        .path("text")
                        .asText())
                .isEqualTo(
                        "<https://stoker.example/ui/applications/team/etl?uid=u1|team/etl> failed\nKeyError: &lt;!channel&gt; &amp; co");
    }

    @Test
    void aDestinationThatFailsIsTriedLessAndLessOftenUnderOneIdUntilTheMessageIsTooOld() throws Exception {
        DeliveryPolicy policy = policy("json");
        status = 302;
        for (int second = 0; second < 600; second++) {
            now.set(App.EPOCH.plusSeconds(second));
            assertThat(policy.isWaiting() || !policy.settle(failure)).isTrue();
        }
        assertThat(received)
                .hasSizeBetween(9, 14)
                .extracting(each -> each.headers().getFirst("webhook-id"))
                .containsOnly("u1-1-failure");

        now.set(App.EPOCH.plus(Duration.ofHours(25)));

        assertThat(policy.settle(failure)).isTrue();
        assertThat(List.of(count("failed"), count("dropped"))).containsExactly((double) received.size(), 1.0);
    }

    @Test
    void retryAfterIsHonouredAndAMessageThatIsRefusedHoldsUpNoOther() throws Exception {
        DeliveryPolicy policy = policy("json");
        status = 429;
        policy.settle(failure);
        now.set(App.EPOCH.plusSeconds(59));
        assertThat(policy.isWaiting()).isTrue();

        now.set(App.EPOCH.plusSeconds(60));
        status = 400;

        assertThat(policy.settle(failure)).isTrue();
        assertThat(policy.isWaiting()).isFalse();
        assertThat(count("dropped")).isEqualTo(1);
    }

    @Test
    void aWrongSettingIsNamedAndNotQuoted() {
        assertThatThrownBy(() -> destination("hooks.example.com/T0KEN", "slack", ""))
                .hasMessageStartingWith("stoker.notify.url.data-team")
                .hasMessageNotContaining("T0KEN");
        assertThatThrownBy(() -> destination("https://h", "json", ""))
                .hasMessageStartingWith("stoker.notify.secret.data-team");
        assertThatThrownBy(() -> destination("https://h", "json", "whsec_!"))
                .hasMessageStartingWith("stoker.notify.secret.data-team");
        assertThatThrownBy(() -> destination("https://h", "teams", KEY))
                .hasMessageStartingWith("stoker.notify.format.data-team");
        assertThat(destination("https://h", "slack", "").key()).isNull();
    }
}
