package dev.stoker.sandbox.service;

import dev.stoker.sandbox.Artifacts;
import dev.stoker.sandbox.Service;
import dev.stoker.sandbox.process.ChildProcess;
import dev.stoker.sandbox.process.Ports;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** One replica of a packaged service, on loopback. */
public final class ServiceProcess extends ChildProcess {
    /** What the image's entry point has besides {@link ChildProcess#QUICK_START} and its bound on the heap. */
    static final List<String> IMAGE_FLAGS =
            List.of("-Xms128m", "-XX:NewSize=64m", "-XX:+ExitOnOutOfMemoryError", "-XX:-UsePerfData");

    private final Service service;
    private final int port;

    private ServiceProcess(Builder from, ProcessBuilder program) {
        super(from.service.id(), program, from.log);
        this.service = from.service;
        this.port = from.port;
    }

    /** Describes a replica that has {@code folder} as its {@code stoker.data-dir} and appends to {@code log}. */
    public static Builder of(Artifacts artifacts, Service service, Path folder, Path log) {
        return new Builder(artifacts.serviceJar(service), service, log)
                .setting("stoker.data-dir", folder.toAbsolutePath().toString());
    }

    public Service service() {
        return service;
    }

    public int port() {
        return port;
    }

    /** Such as {@code http://127.0.0.1:8080}. */
    public URI url() {
        return URI.create("http://" + Ports.LOOPBACK + ":" + port);
    }

    public boolean isReady() {
        try {
            HttpURLConnection probe =
                    (HttpURLConnection) url().resolve("/q/health/ready").toURL().openConnection(Proxy.NO_PROXY);
            probe.setConnectTimeout(1000);
            probe.setReadTimeout(5000);
            try {
                return probe.getResponseCode() == HttpURLConnection.HTTP_OK;
            } finally {
                probe.disconnect();
            }
        } catch (IOException e) {
            return false;
        }
    }

    public void awaitReady(Duration limit) {
        await(this::isReady, limit);
    }

    /** A replica's port, settings, environment and JVM flags. */
    public static final class Builder {
        private final Path jar;
        private final Service service;
        private final Path log;
        private final Map<String, String> settings = new LinkedHashMap<>();
        private final Map<String, String> environment = new LinkedHashMap<>();
        private List<String> jvmFlags = QUICK_START;
        private int port = Ports.free();

        private Builder(Path jar, Service service, Path log) {
            this.jar = jar;
            this.service = service;
            this.log = log;
        }

        /** A free port by default. */
        public Builder port(int port) {
            this.port = port;
            return this;
        }

        public Builder replica(String name) {
            return setting("stoker.replica", name);
        }

        public Builder kafka(String bootstrapServers) {
            return setting("kafka.bootstrap.servers", bootstrapServers);
        }

        public Builder kubeconfig(Path file) {
            return environment("KUBECONFIG", file.toAbsolutePath().toString());
        }

        /** Passed as a system property. */
        public Builder setting(String key, String value) {
            settings.put(key, value);
            return this;
        }

        public Builder settings(Map<String, String> more) {
            settings.putAll(more);
            return this;
        }

        public Builder environment(String name, String value) {
            environment.put(name, value);
            return this;
        }

        /** Replaces the default, {@link ChildProcess#QUICK_START}. */
        public Builder jvmFlags(List<String> flags) {
            jvmFlags = List.copyOf(flags);
            return this;
        }

        /** The process, not yet started. */
        public ServiceProcess build() {
            List<String> command = new ArrayList<>(List.of(JAVA, "-Xmx1g"));
            command.addAll(IMAGE_FLAGS);
            command.addAll(jvmFlags);
            settings.forEach((key, value) -> command.add("-D" + key + "=" + value));
            command.addAll(List.of(
                    "-Dquarkus.http.host=" + Ports.LOOPBACK, "-Dquarkus.http.port=" + port, "-jar", jar.toString()));
            ProcessBuilder program = new ProcessBuilder(command);
            // Inside a pod these name the surrounding cluster, and the kubeconfig alone must decide.
            program.environment().keySet().removeIf(name -> name.startsWith("KUBERNETES_"));
            // The Kubernetes client would send even calls to loopback through the user's HTTPS_PROXY.
            program.environment().merge("NO_PROXY", Ports.LOOPBACK, (own, loopback) -> loopback + "," + own);
            program.environment().putAll(environment);
            return new ServiceProcess(this, program);
        }
    }
}
