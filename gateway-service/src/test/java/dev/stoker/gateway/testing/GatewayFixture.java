package dev.stoker.gateway.testing;

import static org.awaitility.Awaitility.await;

import dev.stoker.events.ApplicationKey;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.RecordJson;
import dev.stoker.events.Request;
import dev.stoker.events.RequestAnswered;
import dev.stoker.events.Topic;
import io.quarkus.test.common.http.TestHTTPResource;
import io.smallrye.reactive.messaging.memory.InMemoryConnector;
import jakarta.enterprise.inject.Any;
import jakarta.inject.Inject;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Timeout;

/** The running gateway with access control on, a namespace for each test, and the test in gc's role. */
@Timeout(60)
public abstract class GatewayFixture {

    protected static final String APPLICATIONS = "/api/v1/applications";

    /** A request as it was published. */
    public record Published(ApplicationKey key, Request request) {}

    @Inject
    public FakeBroker broker;

    @Inject
    public FakeKubernetes kubernetes;

    @Inject
    @Any
    public InMemoryConnector connector;

    @TestHTTPResource
    public URI base;

    protected String namespace;
    protected Client stranger;
    protected Client admin;
    private int taken;

    @BeforeEach
    public void begin() {
        namespace = "ns-" + UUID.randomUUID().toString().substring(0, 8);
        stranger = new Client(base, Map.of());
        admin = stranger.as(FakeKubernetes.ADMIN);
        broker.trouble(null);
        kubernetes.down(false);
        connector.sink("records").clear();
        taken = 0;
    }

    protected static ConditionFactory soon() {
        return await().atMost(Duration.ofSeconds(15)).pollDelay(Duration.ZERO).pollInterval(Duration.ofMillis(10));
    }

    /** A user who may get and list these resources, in every namespace, and nothing else. */
    protected Client readerOf(String... resources) {
        return stranger.as(kubernetes.user(
                asked -> List.of("get", "list").contains(asked.path("verb").asText())
                        && List.of(resources).contains(asked.path("resource").asText())));
    }

    protected String path(String name) {
        return APPLICATIONS + "/" + namespace + "/" + name;
    }

    protected String manifest(String name) {
        return """
                apiVersion: sparkoperator.k8s.io/v1beta2
                kind: SparkApplication
                metadata:
                  name: %s
                  namespace: %s
                spec:
                  type: Java
                  image: example/spark:4
                  mainClass: example.Main
                  mainApplicationFile: local:///app.jar
                """.formatted(name, namespace);
    }

    protected List<ProducerRecord<String, byte[]>> published(Topic topic) {
        return List.copyOf(connector
                        .<ProducerRecord<String, byte[]>>sink("records")
                        .received())
                .stream()
                .map(message -> message.getPayload())
                .filter(record -> record.topic().equals(broker.name(topic)))
                .toList();
    }

    /** The next request on the submit topic. */
    protected Published nextRequest() throws Exception {
        soon().until(() -> published(Topic.SUBMIT).size() > taken);
        ProducerRecord<String, byte[]> record = published(Topic.SUBMIT).get(taken++);
        return new Published(
                ApplicationKey.parse(record.key()).orElseThrow(),
                RecordJson.read(record.value(), Request.class).orElseThrow());
    }

    /** Publishes the answer alone. */
    protected void answer(
            Published asked, RequestAnswered.Result result, ApplicationStatus status, String... warnings) {
        ApplicationKey key = asked.key();
        broker.append(
                Topic.EVENTS,
                key,
                new RequestAnswered(
                        asked.request().requestId(),
                        key.namespace(),
                        key.name(),
                        App.EPOCH,
                        result,
                        "gc says " + result,
                        List.of(),
                        List.of(warnings),
                        status));
    }
}
