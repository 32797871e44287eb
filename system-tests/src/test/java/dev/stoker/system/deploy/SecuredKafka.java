package dev.stoker.system.deploy;

import dev.stoker.sandbox.kafka.KafkaBroker;
import dev.stoker.system.harness.Brokers;
import dev.stoker.system.harness.Programs;
import dev.stoker.system.harness.Scratch;
import java.nio.file.Path;
import java.util.Map;

/** A broker, not yet started, that takes clients only over TLS and with a SASL password. */
record SecuredKafka(KafkaBroker broker, Map<String, String> clientEnvironment) {
    static final String PASSWORD = "the-brokers-password";

    private static final String STORE_PASSWORD = "the-stores-password";
    private static final String LOGIN = "org.apache.kafka.common.security.plain.PlainLoginModule required ";

    static SecuredKafka create() {
        String store = Scratch.folder("tls").resolve("broker.p12").toString();
        String keytool =
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString();
        Programs.run(
                        keytool,
                        "-genkeypair",
                        "-keyalg",
                        "EC",
                        "-alias",
                        "broker",
                        "-dname",
                        "CN=broker",
                        "-ext",
                        "san=ip:127.0.0.1",
                        "-keystore",
                        store,
                        "-storepass",
                        STORE_PASSWORD)
                .output();
        String certificate = Programs.run(
                        keytool,
                        "-exportcert",
                        "-rfc",
                        "-alias",
                        "broker",
                        "-keystore",
                        store,
                        "-storepass",
                        STORE_PASSWORD)
                .output();
        KafkaBroker broker = Brokers.create(Map.of(
                "listener.security.protocol.map",
                "CLIENT:SASL_SSL,INTERNAL:PLAINTEXT,CONTROLLER:PLAINTEXT",
                "listener.name.client.sasl.enabled.mechanisms",
                "PLAIN",
                "listener.name.client.plain.sasl.jaas.config",
                LOGIN + "user_stoker=\"" + PASSWORD + "\";",
                "ssl.keystore.location",
                store,
                "ssl.keystore.type",
                "PKCS12",
                "ssl.keystore.password",
                STORE_PASSWORD));
        return new SecuredKafka(
                broker,
                Map.of(
                        "KAFKA_SECURITY_PROTOCOL",
                        "SASL_SSL",
                        "KAFKA_SASL_MECHANISM",
                        "PLAIN",
                        "KAFKA_SASL_JAAS_CONFIG",
                        LOGIN + "username=\"stoker\" password=\"" + PASSWORD + "\";",
                        "KAFKA_SSL_TRUSTSTORE_TYPE",
                        "PEM",
                        "KAFKA_SSL_TRUSTSTORE_CERTIFICATES",
                        certificate));
    }
}
