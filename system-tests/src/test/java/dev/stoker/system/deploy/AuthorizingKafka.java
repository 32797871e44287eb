package dev.stoker.system.deploy;

import static org.junit.jupiter.api.Assertions.assertAll;

import dev.stoker.sandbox.Artifacts;
import dev.stoker.sandbox.kafka.KafkaBroker;
import dev.stoker.sandbox.process.Ports;
import dev.stoker.sandbox.service.ServiceProcess;
import dev.stoker.system.harness.Scratch;
import dev.stoker.system.harness.Waits;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclBindingFilter;

/** A broker with Kafka's own authorizer, the OAuth issuer that it trusts, and a front for MSK's IAM login. */
final class AuthorizingKafka implements AutoCloseable {
    private static final String ALLOWED_URLS = "org.apache.kafka.sasl.oauthbearer.allowed.urls";

    private final Deque<AutoCloseable> started = new ArrayDeque<>();
    private final String internal = Ports.LOOPBACK + ":" + Ports.free();
    private OAuthIssuer issuer;
    private IamFront iam;
    private KafkaBroker broker;

    /** Clients reach {@code CLIENT}. On the plain listeners everyone is the super user. */
    void start() throws Exception {
        issuer = keep(new OAuthIssuer());
        int port = Ports.free();
        int behindIam = Ports.free();
        iam = keep(new IamFront(behindIam));
        String controller = Ports.LOOPBACK + ":" + Ports.free();
        String direct = "CLIENT://" + Ports.LOOPBACK + ":" + port + ",INTERNAL://" + internal;
        String oauth = "org.apache.kafka.common.security.oauthbearer.";
        Map<String, String> settings = new HashMap<>();
        settings.put(
                "listeners", direct + ",IAM://" + Ports.LOOPBACK + ":" + behindIam + ",CONTROLLER://" + controller);
        settings.put("advertised.listeners", direct + ",IAM://" + iam.address());
        settings.put("controller.quorum.voters", "1@" + controller);
        settings.put(
                "listener.security.protocol.map",
                "CLIENT:SASL_PLAINTEXT,INTERNAL:PLAINTEXT,IAM:PLAINTEXT,CONTROLLER:PLAINTEXT");
        settings.put("listener.name.client.sasl.enabled.mechanisms", "OAUTHBEARER");
        settings.put("listener.name.client.oauthbearer.sasl.jaas.config", oauth + "OAuthBearerLoginModule required;");
        settings.put(
                "listener.name.client.oauthbearer.sasl.server.callback.handler.class",
                oauth + "OAuthBearerValidatorCallbackHandler");
        settings.put("sasl.oauthbearer.jwks.endpoint.url", issuer.url("/keys"));
        settings.put("sasl.oauthbearer.expected.audience", OAuthIssuer.AUDIENCE);
        settings.put("authorizer.class.name", "org.apache.kafka.metadata.authorizer.StandardAuthorizer");
        settings.put("super.users", "User:ANONYMOUS");
        settings.put("-D" + ALLOWED_URLS, issuer.url("/keys"));
        settings.put("-Dorg.slf4j.simpleLogger.log.kafka.authorizer.logger", "info");
        Path folder = Scratch.folder("kafka");
        broker = keep(KafkaBroker.of(Artifacts.locate(), folder, port, folder.resolve("kafka.log"), settings));
        broker.start();
        broker.awaitReady(Waits.START_LIMIT);
        System.setProperty(ALLOWED_URLS, issuer.url("/token"));
        keep(() -> System.clearProperty(ALLOWED_URLS));
    }

    KafkaBroker broker() {
        return broker;
    }

    OAuthIssuer issuer() {
        return issuer;
    }

    IamFront iam() {
        return iam;
    }

    String internal() {
        return internal;
    }

    void grant(Set<AclBinding> acls) throws Exception {
        try (Admin admin = Admin.create(Map.of("bootstrap.servers", internal))) {
            admin.createAcls(acls).all().get();
            Waits.await("the broker to have the ACLs").until(() -> admin.describeAcls(AclBindingFilter.ANY)
                    .values()
                    .get()
                    .containsAll(acls));
        }
    }

    /** By environment variables, as from the Secret of a deployment. */
    void logIn(ServiceProcess.Builder process, String client, String secret) {
        process.kafka(broker.bootstrapServers());
        issuer.login(client, secret)
                .forEach((key, value) ->
                        process.environment("KAFKA_" + key.replace('.', '_').toUpperCase(Locale.ROOT), value));
    }

    Map<String, Object> client(String user) {
        Map<String, Object> settings = new HashMap<>(issuer.login(user, OAuthIssuer.SECRET));
        settings.put("bootstrap.servers", broker.bootstrapServers());
        return settings;
    }

    static Map<String, String> iamEnvironment() {
        String absent = Scratch.folder("aws").resolve("absent").toString();
        return Map.of(
                "KAFKA_SECURITY_PROTOCOL", "SASL_PLAINTEXT",
                "KAFKA_SASL_MECHANISM", "AWS_MSK_IAM",
                "KAFKA_SASL_JAAS_CONFIG", "software.amazon.msk.auth.iam.IAMLoginModule required;",
                "KAFKA_SASL_CLIENT_CALLBACK_HANDLER_CLASS", "software.amazon.msk.auth.iam.IAMClientCallbackHandler",
                "AWS_SECRET_ACCESS_KEY", "made-up",
                "AWS_SESSION_TOKEN", "made-up",
                "AWS_REGION", "eu-west-1",
                "AWS_EC2_METADATA_DISABLED", "true",
                "AWS_CONFIG_FILE", absent,
                "AWS_SHARED_CREDENTIALS_FILE", absent);
    }

    List<String> denials() throws IOException {
        return Files.readAllLines(broker.log()).stream()
                .filter(line -> line.contains("is Denied"))
                .toList();
    }

    @Override
    public void close() {
        assertAll(started.stream().map(each -> each::close));
    }

    private <T extends AutoCloseable> T keep(T resource) {
        started.push(resource);
        return resource;
    }
}
