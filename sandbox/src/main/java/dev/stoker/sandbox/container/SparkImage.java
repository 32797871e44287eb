package dev.stoker.sandbox.container;

import dev.stoker.sandbox.Artifacts;
import dev.stoker.sandbox.SandboxException;
import java.io.File;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What stands in for every container image: one Spark, and Stoker's examples. */
public record SparkImage(Path home, Path examplesJar) {
    private static final String EXAMPLES_JAR = "/opt/stoker/examples/stoker-examples.jar";
    private static final Pattern LOCAL_FILE = Pattern.compile("(?:(?:local|file):(?://)?)?(/[^#*?]*)(#.*)?");
    private static final String GET_SPARK = "Set SPARK_HOME to an unpacked Spark download and start the sandbox again";

    /** The Spark in {@code sparkHome} where that is given, else the one made of Maven's jars. */
    public static SparkImage of(Artifacts artifacts, @Nullable String sparkHome) {
        Path home = sparkHome == null || sparkHome.isBlank()
                ? artifacts.sparkHome()
                : Path.of(sparkHome).toAbsolutePath();
        if (!Files.isDirectory(home.resolve("jars"))) {
            throw new SandboxException(
                    home + " has no folder jars: point SPARK_HOME at a Spark download, or unset it.");
        }
        return new SparkImage(home, artifacts.examplesJar());
    }

    /** Where the paths of Spark's and Stoker's images are. */
    Map<String, Path> places() {
        Map<String, Path> places = new HashMap<>(Map.of("/opt/spark", home, EXAMPLES_JAR, examplesJar));
        // Spark's image links this name to the jar, whose own name has versions in it.
        File[] stock =
                home.resolve("examples/jars").toFile().listFiles((in, name) -> name.startsWith("spark-examples"));
        if (stock != null && stock.length > 0) {
            places.put("/opt/spark/examples/jars/spark-examples.jar", stock[0].toPath());
        }
        return places;
    }

    /** Refuses a main class whose language this Spark lacks. */
    void requireLanguage(String mainClass) {
        boolean python = mainClass.equals("org.apache.spark.deploy.PythonRunner");
        boolean r = mainClass.equals("org.apache.spark.deploy.RRunner");
        if ((python || r) && !Files.isDirectory(home.resolve(python ? "python" : "R"))) {
            throw CannotStartException.unsupported("The sandbox's Spark has no " + (python ? "PySpark" : "SparkR")
                    + ", which is not on Maven Central. " + GET_SPARK + ".");
        }
    }

    /** Refuses a file that is said to be in the container and is not on this machine. Spark would only warn. */
    void requireFile(String uri, PathMap paths) {
        String here = paths.rewrite(uri);
        Matcher local = LOCAL_FILE.matcher(here);
        if (!local.matches()) {
            return;
        }
        String path = here.startsWith("/")
                ? local.group(1)
                : URLDecoder.decode(local.group(1).replace("+", "%2B"), StandardCharsets.UTF_8);
        if (Files.exists(Path.of(path))) {
            return;
        }
        if (uri.contains("/spark/examples/") && !Files.isDirectory(home.resolve("examples"))) {
            throw CannotStartException.unsupported("The sandbox lacks " + uri + ": it pulls no images, and Spark's own"
                    + " examples are not on Maven Central. " + GET_SPARK
                    + ", or use the class dev.stoker.examples.Pi in"
                    + " local://" + EXAMPLES_JAR + ", as examples/pi.yaml does.");
        }
        throw CannotStartException.unsupported("The sandbox lacks " + uri + ": it pulls no images, and there is no "
                + path + " on this machine. Name a file of this machine, as local:///path/to/file.");
    }
}
