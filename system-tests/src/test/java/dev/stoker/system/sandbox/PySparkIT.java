package dev.stoker.system.sandbox;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import dev.stoker.sandbox.Artifacts;
import dev.stoker.sandbox.process.Ports;
import dev.stoker.system.harness.Cluster;
import dev.stoker.system.harness.PodSecurity;
import dev.stoker.system.harness.Programs;
import dev.stoker.system.harness.PySparkRelease;
import dev.stoker.system.harness.Scratch;
import dev.stoker.system.harness.Zips;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Python programs from the user's disk, through {@code bin/stoker}, on real drivers and executors. The real control
 * plane runs each release. The embedded API runs only the example on the first, to keep {@code mvn verify} short.
 */
@ParameterizedClass
@MethodSource("dev.stoker.system.harness.PySparkRelease#tested")
class PySparkIT {
    private static final String PYTHON = "examples/python/";

    private static RunningSandbox sandbox;
    private static String namespace;

    @Parameter
    PySparkRelease release;

    @TempDir
    Path folder;

    @BeforeParameterizedClassInvocation
    static void up(PySparkRelease release) {
        // As in a shell where the environment is activated.
        Map<String, String> environment =
                Map.of("VIRTUAL_ENV", release.environment().toString());
        Path data = Scratch.folder("pyspark");
        if (Cluster.isReal()) {
            namespace = Cluster.shared().newNamespace();
            new PodSecurity(Cluster.shared().client(), namespace).restrict();
            sandbox = RunningSandbox.upOnCluster(data, namespace, environment);
        } else {
            namespace = "default";
            sandbox = RunningSandbox.up(data, environment, "--kafka-port=" + Ports.free());
        }
    }

    @AfterParameterizedClassInvocation
    static void down() {
        if (sandbox != null) {
            try {
                sandbox.endWith("TERM");
            } finally {
                sandbox.kill();
                sandbox = null;
                RunningSandbox.leaveCluster();
            }
        }
    }

    @Test
    void theExamplePrintsItsResultByTheReadmesLineOrAsAManifest() {
        // Both on every release would take long, and differ only before the driver is built.
        String log = release.equals(PySparkRelease.all().get(0))
                ? submit(
                        "--upload",
                        "--conf",
                        "spark.stoker.restricted.runAsUser=185",
                        "--py-files",
                        PYTHON + "helpers.py",
                        PYTHON + "job.py")
                : submit("--upload", PYTHON + "job.yaml");

        assertThat(log).contains("Most frequent words: the (5), drives (2), engine (2)");
    }

    @Test
    void everyKindOfUploadedFileReachesTheExecutorsUnderApachesDefaults() throws IOException {
        Cluster.assumeReal();
        copy("dependencies.py");
        Files.writeString(folder.resolve("module_file.py"), "def double(n):\n    return 2 * n\n");
        Files.write(
                folder.resolve("package.zip"),
                Zips.of("zipped_package/__init__.py", "def triple(n):\n    return 3 * n\n"));
        Files.write(folder.resolve("data.zip"), Zips.of("inner.txt", "inside"));
        Files.write(folder.resolve("extra.jar"), Zips.of("extra.txt", ""));
        // Five times what a Secret holds, beside 700 KiB that cannot be compressed.
        Files.writeString(folder.resolve("many rows.csv"), "0123456789\n".repeat(500_000));
        byte[] noise = new byte[700 * 1024];
        new Random(1).nextBytes(noise);
        Files.write(folder.resolve("noise.bin"), noise);
        Path manifest = Files.writeString(folder.resolve("job.yaml"), """
                apiVersion: spark.apache.org/v1
                kind: SparkApplication
                metadata: {name: dependencies}
                spec:
                  pyFiles: dependencies.py, module_file.py, package.zip
                  jars: extra.jar
                  files: many rows.csv, noise.bin
                  driverArgs: ["$(DAY)", "$$(DAY)"]
                  sparkConf:
                    spark.archives: data.zip#unpacked
                    spark.executor.instances: 1
                    spark.kubernetes.driverEnv.DAY: monday
                    spark.stoker.restricted.runAsUser: 185
                  applicationTolerations: {resourceRetainPolicy: Always}
                """);

        assertThat(submit("--upload", manifest.toString()))
                .contains(
                        "release: " + release.version(),
                        "arguments: ['monday', '$(DAY)']",
                        "\nudf: [3, 6, 9]",
                        "pandas udf: [3, 5, 7]",
                        "files: (500000, 'inside', '1')",
                        "jar: 1",
                        "authenticated: true");
    }

    @Test
    void aScriptAtASignedUrlUsesAModuleOfTheImageInAUdf() throws IOException {
        Cluster.assumeReal();
        Path root = Artifacts.locate().root();
        byte[] script = Files.readAllBytes(root.resolve(PYTHON + "job.py"));
        HttpServer files = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        files.createContext("/job.py", exchange -> {
            exchange.sendResponseHeaders(
                    "sig=a/b".equals(exchange.getRequestURI().getQuery()) ? 200 : 403, script.length);
            exchange.getResponseBody().write(script);
            exchange.close();
        });
        files.start();
        Path module = Files.copy(root.resolve(PYTHON + "helpers.py"), folder.resolve("helpers.py"));
        try {
            assertThat(submit(
                            "--num-executors",
                            "1",
                            "--conf",
                            "spark.stoker.restricted.runAsUser=185",
                            "--py-files",
                            module.toString(),
                            "http://" + Ports.LOOPBACK + ":"
                                    + files.getAddress().getPort() + "/job.py?sig=a/b"))
                    .contains("Most frequent words: the (5)");
        } finally {
            files.stop(0);
        }
    }

    @Test
    void anExceptionInAUdfIsNamedWithItsLine() throws IOException {
        Cluster.assumeReal();
        copy("mistakes.py");

        Programs.Result result = Programs.run(
                command(
                        "--upload",
                        "--num-executors",
                        "1",
                        "--conf",
                        "spark.stoker.restricted.runAsUser=185",
                        folder.resolve("mistakes.py").toString(),
                        "udf"),
                "");

        assertThat(result.err()).contains("code 1: ValueError: order 0 has no price (mistakes.py:11)");
    }

    private void copy(String script) throws IOException {
        try (InputStream text = getClass().getResourceAsStream("/spark/" + script)) {
            Files.copy(text, folder.resolve(script));
        }
    }

    /** The driver's log, if the application succeeded. */
    private static String submit(String... arguments) {
        return Programs.run(command(arguments), "").output();
    }

    private static ProcessBuilder command(String... arguments) {
        ProcessBuilder stoker = RunningSandbox.stoker(
                        "submit", "--follow", "--server=" + sandbox.url(), "--namespace=" + namespace)
                .directory(Artifacts.locate().root().toFile());
        if (Cluster.isReal()) {
            stoker.command().add("--kubeconfig=" + Cluster.shared().kubeconfig());
        }
        stoker.command().addAll(List.of(arguments));
        return stoker;
    }
}
