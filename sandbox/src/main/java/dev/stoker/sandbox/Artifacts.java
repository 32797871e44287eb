package dev.stoker.sandbox;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;

/** Where the built files are, in a checkout or in an unpacked distribution archive. */
public record Artifacts(Path root) {
    public Artifacts {
        root = root.toAbsolutePath().normalize();
    }

    /** The folder that the system property {@code stoker.root} names; {@code bin/stoker} and Maven set it. */
    public static Artifacts locate() {
        String root = System.getProperty("stoker.root");
        if (root == null) {
            throw new SandboxException("The property stoker.root is not set: start the sandbox with bin/stoker.");
        }
        return new Artifacts(Path.of(root));
    }

    public Path serviceJar(Service service) {
        return built(
                service.id() + "-service/target/quarkus-app/quarkus-run.jar",
                "lib/" + service.id() + "/quarkus-run.jar");
    }

    public Path cliJar() {
        return built("cli/target/stoker.jar", "lib/stoker.jar");
    }

    public Path examplesJar() {
        return built("examples/apps/target/stoker-examples.jar", "lib/stoker-examples.jar");
    }

    /** The Spark made of Maven's jars, which are in its folder {@code jars}. */
    public Path sparkHome() {
        return built("examples/apps/target/spark", "lib/spark");
    }

    /** The sandbox and its libraries, the Kafka broker among them. */
    public String sandboxClassPath() {
        Path jar = built("sandbox/target/stoker-sandbox.jar", "lib/sandbox/stoker-sandbox.jar");
        return jar + File.pathSeparator + jar.resolveSibling("lib").resolve("*");
    }

    /** An example manifest, such as {@code pi.yaml}. */
    public Path example(String file) {
        return root.resolve("examples").resolve(file);
    }

    /** The folder of Stoker's CustomResourceDefinitions. */
    public Path crds() {
        return root.resolve("deploy/crds");
    }

    private Path built(String inCheckout, String inDistribution) {
        boolean checkout = Files.exists(root.resolve("pom.xml"));
        Path path = root.resolve(checkout ? inCheckout : inDistribution);
        if (!Files.exists(path)) {
            throw new SandboxException(path + " is missing: "
                    + (checkout ? "build it with `mvn -Dquick -DskipTests package`." : "unpack the archive again."));
        }
        return path;
    }
}
