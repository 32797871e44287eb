package dev.stoker.sandbox.kubernetes;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.sandbox.https.HttpsServer;
import dev.stoker.sandbox.process.Folders;
import dev.stoker.sandbox.store.Deletions;
import dev.stoker.sandbox.store.ObjectAddress;
import dev.stoker.sandbox.store.ObjectJson;
import dev.stoker.sandbox.store.ObjectUpdates;
import dev.stoker.sandbox.store.ResourceTypes;
import dev.stoker.sandbox.store.Storage;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;

/**
 * A Kubernetes API server in this JVM, with a garbage collector. Like a real one it schedules and runs nothing: a node
 * binds pods, reports their status, ends their grace period and serves their logs.
 */
public final class EmbeddedKubernetes implements AutoCloseable {
    private static final Duration SWEEP_INTERVAL = Duration.ofMinutes(5);

    private final HttpsServer server;
    private final Path kubeconfig;

    private EmbeddedKubernetes(HttpsServer server, Path kubeconfig) {
        this.server = server;
        this.kubeconfig = kubeconfig;
    }

    /**
     * Starts it.
     *
     * @param folder gets the {@code kubeconfig} and, in {@code kubernetes}, the objects, which a later start finds again
     * @param port 0 for any free one
     * @param definitions a folder of CustomResourceDefinitions to install, one to a file
     */
    public static EmbeddedKubernetes start(Path folder, int port, Path definitions) {
        Clock clock = Clock.systemUTC();
        try {
            Path home = Folders.createPrivate(folder.resolve("kubernetes"));
            ServerCredentials credentials = ServerCredentials.in(home, clock.instant());
            Storage storage = new Storage(home.resolve("objects"), clock.instant());
            Deletions deletions = new Deletions(storage, clock);
            ObjectUpdates writes = new ObjectUpdates(storage, deletions, clock);
            writes.ensureNamespace("default");
            install(definitions, storage, writes);
            deletions.sweep();
            HttpsServer server = new HttpsServer(credentials.certificate(), port, vertx -> {
                vertx.setPeriodic(SWEEP_INTERVAL.toMillis(), timer -> deletions.sweep());
                return new Router(
                        credentials,
                        storage.resourceTypes(),
                        new Verbs(storage, writes, deletions, new LongRunningRequests(vertx, storage), clock));
            });
            Path kubeconfig = home.resolveSibling("kubeconfig");
            credentials.writeKubeconfig(kubeconfig, server.port());
            return new EmbeddedKubernetes(server, kubeconfig);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public Path kubeconfig() {
        return kubeconfig;
    }

    public int port() {
        return server.port();
    }

    @Override
    public void close() {
        server.close();
    }

    /** A definition that is already there stays: it may be an operator's, which a user put in its place. */
    private static void install(Path definitions, Storage storage, ObjectUpdates writes) throws IOException {
        try (DirectoryStream<Path> files = Files.newDirectoryStream(definitions, "*.yaml")) {
            for (Path file : files) {
                ObjectNode object = ObjectJson.asObject(ObjectJson.parse(Files.readString(file)));
                ObjectAddress key = new ObjectAddress(ResourceTypes.DEFINITIONS, "", ObjectJson.meta(object, "name"));
                if (object.path("kind").asText().equals(ResourceTypes.DEFINITIONS.kind())
                        && storage.find(key).isEmpty()) {
                    writes.create(ResourceTypes.DEFINITIONS, "", object);
                }
            }
        }
    }
}
